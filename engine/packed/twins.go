package packed

type twins struct {
	before  []int32
	swapped []int32
}

// Twins returns, for each node, the nearest earlier node that it can swap places
// with while the graph stays the same, or None. Of the unused nodes in such a
// chain, a search need only try the first. The slice is reused.
func (v *View) Twins() []int32 {
	const reach = 32 // how far back to look; a twin that is missed only costs time
	t := &v.twins
	t.before = Filled(t.before, len(v.Nodes), None)
	for n := 1; n < len(v.Nodes); n++ {
		node := &v.Nodes[n]
		for m := n - 1; m >= max(0, n-reach); m-- {
			if other := &v.Nodes[m]; other.Ports == node.Ports && other.Degree == node.Degree && v.swappable(int32(n), int32(m)) {
				t.before[n] = int32(m)
				break
			}
		}
	}
	return t.before
}

// swappable looks at the bundles at a only: with equal degrees, their images are all those at b.
func (v *View) swappable(a, b int32) bool {
	t := &v.twins
	for end := v.Nodes[a].first; end != None; end = v.links[end].next {
		bundle := v.links[end].bundle
		t.swapped = t.swapped[:0]
		for _, n := range v.Ends(bundle) {
			if n == a || n == b {
				n = a + b - n
			}
			t.swapped = append(t.swapped, n)
		}
		if image := v.Find(v.Bundles[bundle].Label, t.swapped); image == None || v.Bundles[image].Count != v.Bundles[bundle].Count {
			return false
		}
	}
	return true
}
