package verify_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// The list names what is allowed, so that a search which is written later cannot slip in.
func TestImportsNothingThatSearches(t *testing.T) {
	const engine = "github.com/hypercover/hypercover/engine/"
	plain := []string{"graph", "source", "rewrite", "notation", "order", "system", "literal", "internal/parallel", "internal/result", "internal/verify",
		"internal/slips", "internal/verify/logic", "internal/verify/obligation"}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil || !strings.Contains(string(out), engine+"graph") {
		t.Fatalf("go list: %v\n%s", err, out)
	}
	for _, path := range strings.Fields(string(out)) {
		if strings.Contains(path, "/hypercover/") && !slices.Contains(plain, strings.TrimPrefix(path, engine)) {
			t.Errorf("the checker depends on %s", path)
		}
	}
}
