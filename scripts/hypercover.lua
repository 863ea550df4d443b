---@meta hypercover
-- Definitions of the module "hypercover" for the Lua language server. This file
-- is never run. To use it, add its folder to "workspace.library" in .luarc.json.
-- luacheck: no unused, no self

---@alias hc.Matching "conflict-free"|"injective"
---@alias hc.Verdict "safe"|"unsafe"|"unknown"|"safe-within-bound"|"unsafe-if-lossy"
---@alias hc.AnyGraph hc.Graph|hc.GraphTable|hc.Complement|string
---@alias hc.AnyPattern hc.Pattern|hc.AnyGraph
---@alias hc.AnyMorphism hc.Morphism|hc.Rule|string
---@alias hc.Policy fun(search: hc.Search): string?

---@class hc.Edge
---@field name? string Always there in an edge that a graph gives.
---@field label string
---@field nodes? string[] Always there in an edge that a graph gives.

---@class hc.GraphTable
---@field nodes? string[]
---@field edges? hc.Edge[]

---@class hc.Label
---@field name string
---@field arity integer

--- How to draw.
---@class hc.Style
---@field plain? boolean Structural DOT, without positions, to restyle and edit. Not for TikZ or HTML.
---@field tree? boolean A basis as a tree with arrows, not as a grid.
---@field setup? boolean The set-up steps of a trace one by one.

---@class hc.Drawable
local Drawable = {}

--- The picture, for Graphviz.
---@param style? hc.Style
---@return string
function Drawable:dot(style) end

--- The picture, as a LaTeX file.
---@param style? hc.Style
---@return string
function Drawable:tikz(style) end

--- Writes the picture as .dot, .svg, .png, .pdf, .tex or .html.
---@param path string
---@param style? hc.Style
---@return string path
function Drawable:draw(path, style) end

--- A hypergraph. `==` is isomorphism, and `+` is the union by node name.
---@class hc.Graph: hc.Drawable
---@operator add(hc.AnyGraph): hc.Graph
local Graph = {}

---@return string[]
function Graph:nodes() end

---@return hc.Edge[]
function Graph:edges() end

--- The edges at a node.
---@param v string
---@return hc.Edge[]
function Graph:incident(v) end

--- The number of nodes and edges together.
---@return integer
function Graph:size() end

--- The number of edges with a label.
---@param label string
---@return integer
function Graph:count(label) end

--- The connected parts.
---@return hc.Graph[]
function Graph:components() end

--- The number of edges on a longest undirected path.
---@return integer
function Graph:longest_path() end

--- The greatest number of parallel edges.
---@return integer
function Graph:multiplicity() end

---@param e hc.Edge|string
---@return hc.Morphism
function Graph:delete_edge(e) end

--- Deletes a node with its edges.
---@param v string
---@return hc.Morphism
function Graph:delete_node(v) end

--- Removes an edge and merges the nodes of each block, or all its nodes.
---@param e hc.Edge|string
---@param blocks? string[][]
---@return hc.Morphism
function Graph:contract(e, blocks) end

--- Each contraction of an edge that merges some nodes.
---@param e hc.Edge|string
---@return hc.Morphism[]
function Graph:contractions(e) end

--- A graph with conditions. `==` compares the text.
---@class hc.Pattern: hc.Drawable
---@field graph hc.Graph What must be there, without the conditions.
local Pattern = {}

--- Each place where g has the pattern, as a morphism from its graph.
---@param g hc.AnyGraph
---@param simple? boolean|string[] By default, that of the system which the pattern comes from.
---@return hc.Morphism[]
function Pattern:matches(g, simple) end

--- Whether g has the pattern.
---@param g hc.AnyGraph
---@param simple? boolean|string[]
---@return boolean
function Pattern:occurs(g, simple) end

--- A partial morphism. `g * f` applies f first.
---@class hc.Morphism
---@field source hc.Graph
---@field target hc.Graph
---@operator mul(hc.AnyMorphism): hc.Morphism
local Morphism = {}

--- The name of a node's image.
---@param v string
---@return string?
function Morphism:node(v) end

--- The name of an edge's image.
---@param e hc.Edge|string
---@return string?
function Morphism:edge(e) end

---@return boolean
function Morphism:is_total() end

---@return boolean
function Morphism:is_injective() end

---@return boolean
function Morphism:is_surjective() end

--- A pushout complement. It stands for its graph wherever one is expected.
---@class hc.Complement: hc.Graph
---@field graph hc.Graph
---@field match hc.Morphism From the rule's left side into the graph.
---@field track hc.Morphism From the graph to the result of the rule.
---@operator add(hc.AnyGraph): hc.Graph
local Complement = {}

--- The nodes that the track does not map.
---@return string[]
function Complement:lost() end

--- The bound of a search, as an order's `complements` sees it.
---@class hc.Bound
---@field path? integer
---@field multiplicity? integer
---@field labels hc.Label[] All labels of the system.
local Bound = {}

---@param g hc.AnyGraph
---@return boolean
function Bound:contains(g) end

---@class hc.Rule: hc.Drawable
---@field name string
---@field lhs hc.Graph
---@field rhs hc.Graph
---@field morphism hc.Morphism
---@field unless string[]
---@field forall string[]
---@field each string[]
---@field deletes string[] deleted nodes whose other edges are meant to go with them
---@field may_idle boolean it is no slip if the rule never fires
local Rule = {}

--- Every match at which the rule applies.
---@param g hc.AnyGraph
---@param matching? hc.Matching
---@return hc.Morphism[]
function Rule:matches(g, matching) end

--- The result of the rule at each of those matches.
---@param g hc.AnyGraph
---@param matching? hc.Matching
---@return hc.Graph[]
function Rule:apply(g, matching) end

---@class hc.Limits
---@field path? integer
---@field multiplicity? integer
---@field within? fun(g: hc.Graph): boolean

--- In `with` and `hc.load`, false puts a field back to its default.
---@class hc.SystemFields
---@field name? string
---@field order? "subgraph"|"induced"|"minor"|string|hc.Order
---@field matching? hc.Matching
---@field bound? hc.Limits|false
---@field simple? boolean|string[] The labels, or all, whose edges are facts: there or not.
---@field setup? (hc.Rule|hc.Rule[])[]|false Rules that may be applied only before the first of the others.
---@field rules? (hc.Rule|hc.Rule[])[]
---@field initial? hc.AnyGraph[]|string|false
---@field errors? hc.AnyPattern[]|string
---@field lemmas? hc.AnyPattern[]|string|false Patterns that are believed to be unreachable.
---@field policy? hc.Policy|false

---@class hc.Changes: hc.SystemFields
---@field max_path? integer|"none" Changes this limit of the bound, and keeps the rest.
---@field max_multiplicity? integer|"none"

---@class hc.Overrides: hc.Changes
---@field params? table<string, number|string|boolean>
---@field start? string|string[] The start graph of a GROOVE grammar.

---@class hc.SearchOptions: hc.Changes
---@field timeout? number|string Seconds, or text such as "5m".
---@field jobs? integer
---@field steps? boolean Search in rounds, and keep each round's working set.
---@field patterns? boolean Let `basis` compute patterns that also say what is absent.
---@field resume? hc.Result

---@class hc.ExploreOptions
---@field max_nodes? integer Leaves out larger graphs.
---@field max_states? integer Stops at so many graphs.
---@field random? boolean Takes random runs, in place of going breadth first.
---@field runs? integer How many; 1000 by default.
---@field seed? integer
---@field keep? integer How many of the first graphs the result holds; 200 by default.
---@field timeout? number|string Seconds, or text such as "5m".
---@field jobs? integer

---@class hc.Exploration: hc.Drawable
---@field states integer The graphs reached, up to isomorphism.
---@field complete boolean No other graph is reachable.
---@field reason string
---@field deadlocks integer
---@field stuck hc.Graph[] The first 20 deadlocks.
---@field rules { name: string, fired: integer }[]
---@field setup { name: string, fired: integer }[]
---@field failing integer The graphs reached that have an error.
---@field trace hc.TraceItem[]
---@field error? integer
---@field graphs hc.Graph[] The first ones.
---@field steps { from: integer, rule: string, to: integer }[] Between those.
---@field warnings string[]

---@class hc.System: hc.Drawable
---@field name? string
---@field order string|hc.Order A built-in order that was given by name is that name.
---@field matching hc.Matching
---@field bound hc.Limits
---@field simple boolean|string[]
---@field setup hc.Rule[]
---@field rules hc.Rule[]
---@field initial hc.Graph[]
---@field errors (hc.Graph|hc.Pattern)[] An error without conditions is a graph.
---@field lemmas hc.Pattern[]
---@field policy? hc.Policy
---@field labels hc.Label[]
local System = {}

--- A copy with other fields.
---@param fields hc.Changes
---@return hc.System
function System:with(fields) end

--- What g rewrites to in one step of `rules`, up to isomorphism.
---@param g hc.AnyGraph
---@return hc.Graph[]
function System:successors(g) end

--- The minimal graphs inside the bound that rewrite to a graph above g.
---@param g hc.AnyGraph
---@return hc.Graph[]
function System:predecessors(g) end

--- Decides whether an error is reachable.
---@param options? hc.SearchOptions
---@return hc.Result
function System:check(options) end

--- Computes the whole basis.
---@param options? hc.SearchOptions
---@return hc.Result
function System:basis(options) end

--- Starts a search that goes one round at a time.
---@param options? hc.SearchOptions
---@return hc.Search
function System:search(options) end

--- Runs the system forwards, and counts its graphs, its deadlocks and how often each rule fires.
---@param options? hc.ExploreOptions
---@return hc.Exploration
function System:explore(options) end

--- The system as the text of a Lua model.
---@return string
function System:source() end

--- Writes the system as Lua (.lua) or GTXL (.xml).
---@param path string
---@return string path
function System:save(path) end

---@class hc.Search
---@field round integer How many rounds are over.
---@field elapsed number Seconds.
---@field size integer The graphs in the working set.
local Search = {}

--- Takes one round. False once a round has changed nothing, or the search was stopped.
---@return boolean
function Search:step() end

---@return hc.Graph[]
function Search:working_set() end

--- What the latest round added.
---@return hc.Graph[]
function Search:added() end

--- What the latest round removed.
---@return hc.Graph[]
function Search:removed() end

--- Whether an initial graph is above a graph of the working set.
---@return boolean
function Search:covered() end

--- What the search has shown so far.
---@return hc.Result
function Search:result() end

---@class hc.TraceItem
---@field graph hc.Graph
---@field rule? string
---@field lossy? true
---@field blocked? { rule: string, guards: string[] } The rule that needs this lossy step, and what stood in its way.
---@field setup? true The rule is a set-up rule.
---@field match? hc.Morphism Into the graph before.
---@field track? hc.Morphism From the graph before to this one.

---@class hc.Invariant
---@field kind "type graph"|"count"
---@field graphs? hc.Graph[] Every reachable graph maps into one of them.
---@field weights? table<string, integer>
---@field limit? integer The weights of a reachable graph's edges add up to no more.

---@class hc.Proof
---@field order string
---@field patterns (hc.Graph|hc.Pattern)[] No reachable graph has one: the result's `basis`, then its `patterns`.
---@field invariants hc.Invariant[]
---@field states hc.Graph[] All reachable graphs, if that is the proof.

---@class hc.Round
---@field working_set hc.Graph[]
---@field added hc.Graph[]
---@field removed hc.Graph[]

---@class hc.Stats
---@field rounds integer
---@field expanded integer
---@field candidates integer
---@field largest integer
---@field explored integer
---@field elapsed number

---@class hc.Result: hc.Drawable
---@field verdict? hc.Verdict Nil without an initial graph.
---@field reason string
---@field complete boolean Whether `basis` is the whole basis.
---@field basis hc.Graph[]
---@field patterns hc.Pattern[] Those patterns of a proof or a basis that are no plain graphs.
---@field trace hc.TraceItem[] The initial graph, then an item for each step.
---@field initial? integer Where the trace starts.
---@field error? integer Which error it reaches.
---@field proof? hc.Proof
---@field rounds hc.Round[] With the option `steps`.
---@field stats hc.Stats
---@field warnings string[]
---@field advice string[] After a check that is neither safe nor unsafe: how far it came, and what might help.
local Result = {}

--- Checks the result without trusting the search, and says what it confirmed.
---@return string[]
function Result:verify() end

--- Writes what `--out` writes.
---@param dir string
---@param style? hc.Style
---@return string dir
function Result:save(dir, style) end

---@class hc.OrderFields
---@field name? string
---@field keep? string|string[] The labels whose edges go only with a node. In place of steps.
---@field contract? string|string[] The labels whose edges may be contracted. In place of steps.
---@field steps? fun(g: hc.Graph): hc.Morphism[]
---@field leq? fun(a: hc.Graph, b: hc.Graph): boolean
---@field complements? fun(complement: hc.Complement, bound: hc.Bound): hc.AnyGraph[]
---@field within? fun(g: hc.Graph): boolean

---@class hc.LawsOptions
---@field model? hc.System
---@field labels? hc.AnyGraph A graph with the labels to try.
---@field matching? hc.Matching
---@field seed? integer
---@field size? integer
---@field effort? integer

---@class hc.Law
---@field law string
---@field status "passed"|"failed"|"missing"|"skipped"
---@field reason string
---@field cases integer
---@field graphs table<string, hc.Graph> Of the counterexample.
---@field morphisms table<string, hc.Morphism>

---@class hc.LawsReport
---@field passed boolean
---@field answer "pass"|"incomplete"|"fail"
---@field reason string
---@field cases integer
---@field laws hc.Law[]

---@class hc.Order
---@field name string
local Order = {}

--- Whether a is below b or isomorphic to it.
---@param a hc.AnyGraph
---@param b hc.AnyGraph
---@return boolean
function Order:leq(a, b) end

--- The minimal graphs of a list, each once.
---@param graphs hc.AnyGraph[]
---@return hc.Graph[]
function Order:minimize(graphs) end

--- The elementary steps down from g.
---@param g hc.AnyGraph
---@return hc.Morphism[]
function Order:steps(g) end

--- Tests the order against the paper's conditions.
---@param options? hc.LawsOptions
---@return hc.LawsReport
function Order:check_laws(options) end

---@class hc
---@field orders { subgraph: hc.Order, induced: hc.Order, minor: hc.Order }
local hc = {}

---@param g hc.AnyGraph
---@return hc.Graph
function hc.graph(g) end

---@param p hc.AnyPattern
---@return hc.Pattern
function hc.pattern(p) end

---@class hc.MorphismFields
---@field source hc.AnyGraph
---@field target hc.AnyGraph
---@field nodes? table<string, string> By name, if left out.
---@field edges? table<string|hc.Edge, string|hc.Edge> As many as the nodes allow, if left out.

---@param f hc.MorphismFields|string
---@return hc.Morphism
function hc.morphism(f) end

--- Glues the targets of two morphisms that start at one graph.
---@param f hc.AnyMorphism
---@param g hc.AnyMorphism
---@return hc.Graph pushout
---@return hc.Morphism from_target_of_f
---@return hc.Morphism from_target_of_g
function hc.pushout(f, g) end

--- The pushout complements that are minimal as subgraphs.
---@param r hc.AnyMorphism
---@param comatch hc.AnyMorphism
---@param matching? hc.Matching
---@return hc.Complement[]
function hc.pushout_complements(r, comatch, matching) end

---@class hc.RuleOptions
---@field each? string[]
---@field unless? hc.AnyPattern[]
---@field forall? string[]
---@field deletes? string[]
---@field may_idle? boolean

---@param name string
---@param text string|hc.Morphism `LEFT => RIGHT`, or `LEFT => RIGHT | CONTEXT`
---@param options? hc.RuleOptions
---@return hc.Rule
function hc.rule(name, text, options) end

---@param fields hc.SystemFields
---@return hc.System
function hc.system(fields) end

---@param fields hc.OrderFields
---@return hc.Order
function hc.order(fields) end

--- The value of `-D name=...`, or else the default, whose type it takes.
---@generic T: number|string|boolean
---@param name string
---@param default T
---@return T
function hc.param(name, default) end

--- Loads a model in Lua or GTXL, or a GROOVE grammar. `errors` and `initial` may name a file of
--- graphs, and `errors` rules of a grammar.
---@param path string
---@param overrides? hc.Overrides
---@return hc.System
function hc.load(path, overrides) end

--- Reads GXL, or one graph a line.
---@param path string
---@return hc.Graph[]
function hc.load_graphs(path) end

--- Writes GXL (.xml, .gxl), or one graph a line.
---@param graphs hc.AnyGraph[]
---@param path string
---@return string path
function hc.save_graphs(graphs, path) end

--- Draws graphs side by side.
---@param graphs hc.AnyGraph[]
---@param path string
---@param style? hc.Style
---@return string path
function hc.draw(graphs, path, style) end

--- The kind of one of this module's objects, such as "graph"; nil for other values.
---@param value unknown
---@return string?
function hc.type(value) end

return hc
