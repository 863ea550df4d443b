package system_test

import (
	"fmt"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// To compare the nodes or the labels of this model in pairs would take minutes.
func TestASlipIsFoundInALargeModel(t *testing.T) {
	repeat := func(n int, format string) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, format, i, i+1)
		}
		return text.String()
	}
	sys, err := (&system.System{
		Matching: rewrite.Injective,
		Rules: []*rewrite.Rule{
			et.Rule("renew", repeat(400, "E(old%d,old%d) ")+"P(client) => "+repeat(400, "E(fresh%d,fresh%d) ")+"P(cleint)"),
			et.Rule("leave", "P(x) =>"),
		},
		Initial: et.Graphs(repeat(20_000, "E(node%d,node%d) _Tag%[1]d(hub) ") + "P(hub)"),
		Errors:  et.Graphs("P(x) P(y)"),
	}).Ready(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if said := strings.Join(sys.Warnings, "\n"); !strings.Contains(said, "client and cleint are different nodes") {
		t.Errorf("got %s", said)
	}
}
