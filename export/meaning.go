package export

import "github.com/hypercover/hypercover/engine/search"

// Meaning says in one or two sentences what a verdict shows and what it does not.
func Meaning(verdict search.Verdict) string {
	switch verdict {
	case search.Safe:
		return "No run from an initial graph reaches an error, however long it is and however large its graphs grow. This holds for the rules, initial graphs and errors as they are written."
	case search.Unsafe:
		return "A run leads from an initial graph to an error. It was replayed forwards, with the system's own rules."
	case search.SafeWithinBound:
		return "No run that stays inside the bound reaches an error. Nothing is shown about runs that leave it."
	case search.UnsafeIfLossy:
		return "A run reaches an error if the system may also take the steps marked lossy, which no rule performs. No run without such steps was found, so the system as written may still be safe."
	case search.Unknown:
		return "The search ended before it could decide. The system may be safe or unsafe."
	}
	return "The system has no initial graph, so there is no verdict. The basis shows the graphs from which an error can be reached."
}
