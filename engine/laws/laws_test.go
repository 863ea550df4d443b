package laws_test

import (
	"testing"

	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/order"
)

func TestBuiltinOrdersPass(t *testing.T) {
	for _, o := range []order.Order{order.Subgraph, order.Induced, order.Minor} {
		t.Run(o.Name(), func(t *testing.T) {
			report, err := laws.Check(t.Context(), o, laws.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if !report.Passed() {
				t.Fatal(report)
			}
			t.Log(report)
		})
	}
}
