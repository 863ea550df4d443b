package scene

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// latex writes a line of text in ASCII, for LaTeX's standard fonts. A character
// that they lack becomes a small box with its code.
func latex(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		if command := latexRune(r); command != "" {
			out.WriteString(command)
			continue
		}
		code := fmt.Sprintf("%04X", r)
		fmt.Fprintf(&out, `\scalebox{0.45}{\fboxsep=1pt\fbox{\shortstack{%s\\%s}}}`, code[:len(code)/2], code[len(code)/2:])
	}
	return out.String()
}

// latexRune returns the commands for a character, or nothing.
func latexRune(r rune) string {
	switch {
	case strings.ContainsRune(`#%&`, r):
		return `\` + string(r)
	case r == '_':
		return `\_`
	case strings.ContainsRune(`\{}^~"<>|$`, r): // only the typewriter font has all of ASCII
		return fmt.Sprintf(`{\ttfamily\mdseries\char%d}`, r)
	case strings.ContainsRune("-`'", r): // these would form ligatures
		return "{" + string(r) + "}"
	case r == ' ' || r == '\u00a0':
		return "~"
	case r == '\t':
		return `\quad{}`
	case r <= '~':
		return string(r)
	}
	if name := lookUp(r, "ßæÆœŒøØłŁ…–—¡¿", `ss ae AE oe OE o O l L dots textendash textemdash textexclamdown textquestiondown`); name != "" {
		return `\` + name + "{}"
	}
	if r == '−' {
		return "$-$"
	}
	if name := lookUp(r, "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ×→←↔⇒≤≥≠¬∧∨∀∃∈∞⊥⊤∅·±★", `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho
		sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega times rightarrow leftarrow leftrightarrow Rightarrow
		leq geq neq neg wedge vee forall exists in infty bot top emptyset cdot pm star`); name != "" {
		return `$\` + name + "$"
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && 'A' <= parts[0] && parts[0] <= 'z' {
		letter := string(parts[0])
		if letter == "i" {
			letter = `\i`
		}
		if accent := lookUp(parts[1], "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "` ' ^ ~ = u . \" r H v c"); accent != "" {
			return `\` + accent + "{" + letter + "}"
		}
	}
	return ""
}

// lookUp returns the word of names that stands where r does in runes, or nothing.
func lookUp(r rune, runes, names string) string {
	before, _, found := strings.Cut(runes, string(r))
	if !found {
		return ""
	}
	return strings.Fields(names)[len([]rune(before))]
}
