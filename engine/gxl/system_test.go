package gxl_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

var (
	// link has its nodes in the lines after the first, and its edge e in the next.
	link       = graphOf(ab + rel("e", "E", "a", "b"))
	quantified = link + quantification("1", "b", "e")
	emptyRule  = gtsOf(graphOf(""), graphOf(""), "")
)

var ruleFiles = map[string]struct {
	xml    string
	main   string
	forall []string
}{
	"empty sides":            {emptyRule, "=>", nil},
	"kept":                   {gtsOf(link, link, "a b e e"), "E(a,b) => E(a,b)", nil},
	"edge replaced":          {gtsOf(link, link, "a b"), "e:E(a,b) => E(a,b)", nil},
	"same id, yet not kept":  {gtsOf(link, link, "a"), "E(a,b) => E(a,c)", nil},
	"named after the origin": {gtsOf(link, link, "a>b b>a"), "E(a,b) => E(b,a)", nil},
	"nodes merge":            {gtsOf(link, graphOf(nodes("rule_rhs_1")), "a>rule_rhs_1 b>rule_rhs_1"), "E(a,b) => a=b", nil},
	"edges merge":            {gtsOf(graphOf(rel("e", "A")+rel("f", "A")), graphOf(rel("g", "A")), "e>g f>g"), "e:A() e1:A() => e=e1:A()", nil},
	"forall":                 {gtsOf(quantified, quantified, "a b e"), "a => a", []string{"E(a,b) => E(a,b)"}},
	"forall deletes":         {gtsOf(quantified, graphOf(nodes("a"))+quantification("1"), "a"), "a => a", []string{"E(a,b) =>"}},
	"only on the left":       {gtsOf(quantified, graphOf(nodes("a")), "a"), "a => a", []string{"E(a,b) =>"}},
	"paired by id": {gtsOf(
		graphOf(nodes("a")+rel("e", "A", "a")+rel("f", "B", "a"))+quantification("x", "e")+quantification("y", "f")+quantification("none"),
		quantification("none")+quantification("y", "e")+quantification("x", "f")+graphOf(nodes("a")+rel("e", "C", "a")+rel("f", "D", "a")), "a"),
		"a => a", []string{"A(a) => D(a)", "B(a) => C(a)"}},
}

func TestRulesAreReadAsWritten(t *testing.T) {
	for name, c := range ruleFiles {
		t.Run(name, func(t *testing.T) {
			sys, err := gxl.ParseSystem("in.xml", []byte(c.xml))
			if err != nil {
				t.Fatal(err)
			}
			want := notation.RuleText{Name: "r", Main: c.main, Forall: c.forall}
			if got := notation.Rule(sys.Rules[0]); !reflect.DeepEqual(got, want) || sys.Warnings != nil {
				t.Errorf("got %q with warnings %q, want %q", got, sys.Warnings, want)
			}
		})
	}
}

func TestNamesPositionsAndInitialGraphs(t *testing.T) {
	const sides = "<LHS><RuleGraph><Graph/></RuleGraph></LHS><RHS><RuleGraph><Graph/></RuleGraph></RHS><Mapping/>"
	sys, err := gxl.ParseSystem("in.xml", []byte(`<GTS id="the system" approach="SPO"><Initial><Graph/><Graph/></Initial><Initial/><Initial><Graph/></Initial>
		<Rule id="r1"><Attr name="name"><string> add user </string></Attr><attr name="id"><int>1</int></attr>`+sides+`</Rule>
		<Rule id="r2" name="second">`+sides+`</Rule>
		<Rule id="r3"><attr name="priority"><int>2</int></attr>`+sides+`</Rule>
		<Rule>`+sides+`</Rule></GTS>`))
	if err != nil {
		t.Fatal(err)
	}
	if sys.Name != "the system" || len(sys.Initial) != 3 || len(sys.Warnings) != 1 || !strings.Contains(sys.Warnings[0], `in.xml:4: the attr "priority"`) {
		t.Errorf("got %q with %d initial graphs and warnings %q", sys.Name, len(sys.Initial), sys.Warnings)
	}
	for i, name := range []string{"add user", "second", "r3", "rule 4"} {
		if r := sys.Rules[i]; r.Name != name || r.Position != (source.Position{File: "in.xml", Line: i + 2}) {
			t.Errorf("got rule %q at %v, want %q in line %d", r.Name, r.Position, name, i+2)
		}
	}
}

func edited(old, with string) string { return strings.Replace(emptyRule, old, with, 1) }

var systemRefusals = map[string]refusal{
	"GXL":                {gxlOf(ab), 1, "GXL file, which holds graphs but no rules"},
	"DPO":                {`<gtxl><gts approach="DPO"><rule><preserved/></rule></gts></gtxl>`, 1, `approach="DPO"`},
	"DPO for one rule":   {edited("<rule ", `<rule approach="dpo" `), 1, `approach="dpo"`},
	"DPO as an attr":     {edited("<rule ", `<attr name="approach"><string>DPO</string></attr><rule `), 1, `approach="DPO"`},
	"later dialect":      {"<gts><rule>\n<preserved/></rule></gts>", 2, "later dialect"},
	"graph condition":    {edited("</rulegraph>", "<GraphCondition/></rulegraph>"), 2, "<GraphCondition> inside <rulegraph> cannot be read: conditions"},
	"attr condition":     {edited("</rulegraph>", "<AttrCondition/></rulegraph>"), 2, "conditions"},
	"precondition":       {edited("</rule>", "<precondition/></rule>"), 3, "conditions"},
	"control":            {edited("</gts>", "<TransformationUnit/></gts>"), 3, "control structures"},
	"embedding":          {edited("</rule>", "<Embedding/></rule>"), 3, "embeddings"},
	"misspelt rule":      {"<gts>\n<rules/></gts>", 2, `did you mean "rule"`},
	"graph out of place": {"<gts>\n<graph/></gts>", 2, "<graph> inside <gts>"},
	"rule in the type":   {"<gts><type>\n<rule/></type></gts>", 2, "<rule> inside <type>"},
	"no mapping":         {edited("<mapping></mapping>", ""), 1, "has no <mapping>"},
	"two mappings":       {edited("</rule>", "<mapping/></rule>"), 3, "second <mapping>"},
	"two graphs":         {edited("</rulegraph>", "<graph/></rulegraph>"), 2, "second <graph>"},
	"dangling from":      {gtsOf(link, link, "z>a"), 10, `from="z" is a dangling id: the left side`},
	"dangling to":        {gtsOf(link, link, "a b>z"), 11, `to="z" is a dangling id: the right side`},
	"node to edge":       {gtsOf(link, link, "a>e"), 10, "no morphism"},
	"two images":         {gtsOf(link, link, "a a>b"), 11, "already has another image in line 10"},
	"ends not mapped":    {gtsOf(link, link, "a e"), 11, "no morphism"},
	"ends swapped":       {gtsOf(link, link, "a>b b>a e"), 12, "no morphism"},
	"label changed":      {gtsOf(graphOf(rel("e", "A")), graphOf(rel("e", "B")), "e"), 6, `labelled "A" to one labelled "B"`},
	"two arities":        {gtsOf(link, graphOf(rel("e", "E")), ""), 7, "label E has 0 nodes here, but 2 in line 5"},

	"only on the right":   {gtsOf(link, quantified, "a"), 10, `quantification "1" is missing from the left side`},
	"dangling ref":        {gtsOf(link+quantification("1", "z"), quantified, ""), 6, `ref="z" is a dangling id`},
	"listed twice":        {gtsOf(quantified+quantification("2", "e"), quantified+quantification("2"), ""), 7, `also in quantification "1"`},
	"edge not listed":     {gtsOf(link+quantification("1", "b"), quantified, ""), 5, "not listed there"},
	"main node into copy": {gtsOf(quantified, quantified, "a>b"), 12, "not in the same quantification"},
	"copy node into main": {gtsOf(quantified, link, "a b"), 12, "not in the same quantification"},
	"copy edge into main": {gtsOf(link+quantification("1", "e"), link+quantification("1"), "a b e"), 14, "not in the same quantification"},
	"quantifies nothing":  {gtsOf(link+quantification("1", "a", "b", "e"), graphOf("")+quantification("1"), ""), 1, "quantifies nothing"},
}

func parseSystem(data []byte) error {
	_, err := gxl.ParseSystem("in.xml", data)
	return err
}

func TestSystemRefusals(t *testing.T) { testRefusals(t, systemRefusals, parseSystem) }

func TestRuleSizeLimit(t *testing.T) {
	var many strings.Builder
	for i := range rewrite.MaxRuleSize + 1 {
		many.WriteString(nodes(fmt.Sprint("n", i)))
	}
	testRefusals(t, map[string]refusal{"nodes": {gtsOf(graphOf(many.String()), graphOf(""), ""), 1, "above the limit"}}, parseSystem)
}

// A file that is cut anywhere is refused, and never read as a smaller system.
func TestCutOffFiles(t *testing.T) {
	whole := `<?xml version="1.0"?>` + ruleFiles["forall"].xml
	for n := range len(whole) {
		if parseSystem([]byte(whole[:n])) == nil {
			t.Fatalf("the first %d bytes were read as a system", n)
		}
	}
}
