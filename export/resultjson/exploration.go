package resultjson

import (
	"fmt"
	"io"

	"github.com/hypercover/hypercover/engine"
)

// WriteExploration writes what an exploration has counted, and its trace as a result has it. Read does not take that back.
func WriteExploration(w io.Writer, x *engine.Exploration) error {
	e := &encoder{w: w}
	e.int("{\n  \"format\": ", Format)
	e.int(",\n  \"states\": ", x.States)
	e.bool(",\n  \"complete\": ", x.Complete)
	e.string(",\n  \"reason\": ", x.Reason)
	e.int(",\n  \"deadlocks\": ", x.Deadlocks)
	e.lines(",\n  \"stuck\": ", 1, len(x.Stuck), func(i int) { e.graph("", x.Stuck[i]) })
	fired := func(key string, rules []engine.Firing) {
		e.lines(key, 1, len(rules), func(i int) {
			e.string(`{"name": `, rules[i].Name)
			e.int(`, "fired": `, rules[i].Fired)
			e.raw("}")
		})
	}
	rules, setup := x.Firings()
	fired(",\n  \"rules\": ", rules)
	fired(",\n  \"setup\": ", setup)
	e.int(",\n  \"failing\": ", x.Failing)
	e.trace(x.Trace)
	e.strings(",\n  \"warnings\": ", 1, x.System.Warnings)
	e.raw(fmt.Sprintf(",\n  \"stats\": {\n    \"seconds\": %.9f\n  }\n}\n", x.Elapsed.Seconds()))
	e.flush()
	return e.err
}
