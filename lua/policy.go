package lua

import (
	"cmp"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
)

// policy reads a policy, or nil.
func (c call) policy(value glua.LValue) *callback {
	if absent(value) {
		return nil
	}
	return c.callback(value, "policy", "policy")
}

// asPolicy returns the function as engine.Options.Policy wants it, for a job if
// a script has started the search. f may be nil.
func (f *callback) asPolicy(j *job) func(*engine.Search) (string, error) {
	if f == nil {
		return nil
	}
	var shown *searchValue // a policy may keep notes under its search as a key
	var value glua.LValue
	return func(s *engine.Search) (reason string, err error) {
		if shown == nil || shown.Search != s {
			shown = &searchValue{Search: s, job: j, busy: true}
			value = f.script.wrap(shown)
		}
		err = f.run(s.Context(), func() []glua.LValue { return []glua.LValue{value} }, func(c call, result glua.LValue) {
			if result == nil || absent(result) {
				return
			}
			if result.Type() != glua.LTString {
				c.wrongType(result, "the result", "nothing, to go on, or a string, the reason to stop")
			}
			reason = cmp.Or(result.String(), "the policy gave no reason")
		})
		return reason, err
	}
}

func policyField(c call, sys *systemValue) glua.LValue {
	if sys.policy == nil {
		return glua.LNil
	}
	policy := sys.policy.asPolicy(nil)
	return sys.policy.value(c.script, func(c call) glua.LValue {
		s, ok := as[*searchValue](c.arg(1))
		if !ok {
			c.wrongType(c.arg(1), "the argument", "a search")
		}
		reason, err := policy(s.Search)
		c.check(err)
		return optionalText(reason)
	})
}
