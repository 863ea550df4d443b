package source

import (
	"fmt"
	"strings"
	"unicode"
)

// Lookalike explains a character that word processors, web pages and PDF files put in
// place of a plain one, and gives the cure. It returns "" for any other character.
func Lookalike(r rune) string {
	among := func(set string) bool { return strings.ContainsRune(set, r) }
	switch {
	case r <= unicode.MaxASCII:
		return ""
	case among("“”„‟«»″＂"):
		return fmt.Sprintf(`%c is a typographic quote; write the straight quote "`, r)
	case among("‘’‚‛‹›′´＇"):
		return fmt.Sprintf("%c is a typographic quote; write the straight quote '", r)
	case among("\u00a0\u2007\u202f"):
		return fmt.Sprintf("%U is a no-break space; type a plain space in its place", r)
	case unicode.IsSpace(r):
		return fmt.Sprintf("%U is a typographic space; type a plain space in its place", r)
	case unicode.Is(unicode.Cf, r):
		return fmt.Sprintf("%U is an invisible character; delete it", r)
	case among("–—‐‑‒―−"):
		return fmt.Sprintf("%c is a typographic dash; write - or --", r)
	case r == '…':
		return "… is a typographic ellipsis; write three dots"
	case r >= '！' && r <= '～':
		return fmt.Sprintf("%c is a full-width character; write %c", r, r-'！'+'!')
	}
	return ""
}
