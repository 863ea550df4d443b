package gxl

import (
	"regexp"
	"strings"

	"github.com/hypercover/hypercover/engine/source"
)

const (
	maxEntities = 100

	// attributeDefault matches a declared default for an attribute that decides what a file means.
	attributeDefault = `(?i)\b(edgemode|isdirected|startorder|approach)\s+(?:\([^)]*\)|\w+)\s+(?:#FIXED\s+)?["']([^"']*)`
	// entityDeclaration captures the name, and the quoted value if that is plain text.
	entityDeclaration = `<!ENTITY\s+([\w.-]+)\s+("[^"<&%]*"|'[^'<&%]*')?`
)

// doctype takes the entities that stand for plain text from the file's own
// DOCTYPE. Nothing that a DOCTYPE points to is ever opened.
func (r *reader) doctype(line int, directive string) {
	r.xml.Entity = map[string]string{}
	if !strings.Contains(directive, "<!") {
		return
	}
	for _, m := range regexp.MustCompile(attributeDefault).FindAllStringSubmatch(directive, -1) {
		if m[1] != "edgemode" || m[2] != "directed" {
			r.fail(line, "the DOCTYPE gives %s a default value, and defaults are not applied; write it on each element", m[1])
		}
	}
	size, declared := len(r.text), map[string]bool{}
	for _, m := range regexp.MustCompile(entityDeclaration).FindAllStringSubmatch(directive, maxEntities) {
		if name, quoted := m[1], m[2]; !declared[name] && quoted != "" { // the first declaration counts
			r.xml.Entity[name] = quoted[1 : len(quoted)-1]
			if uses := strings.Count(r.text, "&"+name+";"); uses > (source.MaxFileSize-size)/len(quoted) {
				r.fail(line, "with its entities written out, the file is larger than the limit of %d MiB", source.MaxFileSize>>20)
			} else {
				size += uses * len(quoted)
			}
		}
		declared[m[1]] = true
	}
}
