package graph

import (
	"strconv"
	"strings"
	"unicode"
)

// IsNameRune reports whether r may be part of a name in the notation.
func IsNameRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// IsName reports whether the notation can write text without quotes.
func IsName(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !IsNameRune(r) })
}

// Letters returns n node names: a to z, then a1 to z1, and so on.
func Letters(n int) []string {
	if n <= len(letters) {
		return letters[:n:n]
	}
	names := make([]string, n)
	for i := range names {
		names[i] = letters[i%len(letters)]
		if round := i / len(letters); round > 0 {
			names[i] += strconv.Itoa(round)
		}
	}
	return names
}

var letters = strings.Split("abcdefghijklmnopqrstuvwxyz", "")

// Namer hands out valid names that differ from each other. The zero value is ready.
type Namer struct {
	taken map[string]bool
	last  map[string]int
}

// Reserve keeps names from being handed out.
func (n *Namer) Reserve(names ...string) {
	if n.taken == nil {
		n.taken, n.last = make(map[string]bool, len(names)), map[string]int{}
	}
	for _, name := range names {
		n.taken[name] = true
	}
}

// Like returns wish if that is a valid name and free, and otherwise a name that resembles it.
func (n *Namer) Like(wish string) string {
	wish = asName(wish)
	if n.taken[wish] {
		return n.Numbered(wish)
	}
	n.Reserve(wish)
	return wish
}

// Numbered returns a free name made of wish, less its own digits at the end, and a number.
func (n *Namer) Numbered(wish string) string {
	n.Reserve()
	stem := asName(strings.TrimRight(wish, "0123456789"))
	for {
		n.last[stem]++
		if name := stem + strconv.Itoa(n.last[stem]); !n.taken[name] {
			n.taken[name] = true
			return name
		}
	}
}

func asName(text string) string {
	if text == "" {
		return "n"
	}
	return strings.Map(func(r rune) rune {
		if IsNameRune(r) {
			return r
		}
		return '_'
	}, text)
}

// IsEmpty reports whether no name has been reserved or handed out.
func (n *Namer) IsEmpty() bool { return len(n.taken) == 0 }
