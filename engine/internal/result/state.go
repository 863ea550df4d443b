package result

// State is a stopped search: the graphs that it has found. There may be
// millions, so it makes each only when asked. It is safe for concurrent use.
type State struct {
	Round int // how many of the paper's rounds were finished
	Len   int

	// Unsealed says that nothing shows the state to be one of the result's system. To
	// resume it, a search checks each graph and computes its predecessors again.
	Unsealed bool

	// At appends the i-th graph to text, in the notation, and says what the search knows of it.
	At func(i int, text []byte) ([]byte, Found)
}

// NewState returns a state from graphs in the notation and what is known of each.
func NewState(round int, graphs []string, found []Found) *State {
	return &State{Round: round, Len: len(found), At: func(i int, text []byte) ([]byte, Found) { return append(text, graphs[i]...), found[i] }}
}

// Found is what a search knows of a graph that it has found.
type Found struct {
	Parent int // the earlier entry that it is a predecessor of, or graph.Undefined for an error graph
	Rule   int // the rule that leads there; for an error graph, its index among the errors
	Stage  Stage
}

// Stage is how far the search has come with a graph.
type Stage uint8

const (
	// Waiting graphs have still to be compared with the working set.
	Waiting Stage = iota
	// Kept graphs are in the working set; their predecessors have still to be computed.
	Kept
	// Expanded graphs are in the working set, and done with.
	Expanded
	// Dropped graphs were found to be above a later one. Traces may pass through them.
	Dropped
)
