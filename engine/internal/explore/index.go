package explore

import (
	"math/bits"
	"slices"
)

// fewRules is how many rules are tried faster than they are looked up.
const fewRules = 128

// ruleIndex finds the rules that may apply in a system that has very many, as a Petri net does. Each
// rule is filed under one label without nodes that it needs: the one that the fewest other rules need.
type ruleIndex struct {
	byBit  [][]*rule // by the label's place among the global bits
	always []*rule   // those that need no such label
}

func (m *Machine) newIndex() *ruleIndex {
	if m.main <= fewRules {
		return nil
	}
	needed, needs := make([]int, 64*m.globalWords), make([][]int, m.main)
	for i, r := range m.rules[:m.main] {
		for _, k := range r.left.stages[0].marks {
			for word := k.need; word != 0; word &= word - 1 {
				bit := 64*int(k.word) + bits.TrailingZeros64(word)
				needs[i] = append(needs[i], bit)
				needed[bit]++
			}
		}
	}
	index := &ruleIndex{byBit: make([][]*rule, len(needed))}
	for i, r := range m.rules[:m.main] {
		if len(needs[i]) == 0 {
			index.always = append(index.always, r)
			continue
		}
		bit := slices.MinFunc(needs[i], func(a, b int) int { return needed[a] - needed[b] })
		index.byBit[bit] = append(index.byBit[bit], r)
	}
	return index
}

// candidates returns, in order, some rules among which are all that apply to the state at hand, set-up
// rules aside. The machine must have an index. The list is the caller's until the next call.
func (x *stepper) candidates() []*rule {
	x.likely = append(x.likely[:0], x.m.index.always...)
	for i, word := range x.from.bits[:x.m.globalWords] {
		for ; word != 0; word &= word - 1 {
			filed := x.m.index.byBit[64*i+bits.TrailingZeros64(word)]
			for _, r := range filed {
				if x.marked(r.left.stages[0].marks) {
					x.likely = append(x.likely, r)
				}
			}
			x.work += 1 + len(filed)/2
		}
	}
	x.work += x.m.globalWords/8 + len(x.likely)
	slices.SortFunc(x.likely, func(a, b *rule) int { return a.number - b.number })
	return x.likely
}
