package ltl

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Atom is a proposition that is true or false at each step, such as `leave` or
// `at(self, q1)`. Two atoms are the same when their [Atom.String] is.
type Atom struct {
	Name string
	Args []string
}

// String is the atom's canonical spelling, which [Parse] reads back.
func (a Atom) String() string {
	name := a.Name
	if !isBareName(name) {
		name = quote(name)
	}
	if len(a.Args) == 0 {
		return name
	}
	args := make([]string, len(a.Args))
	for i, arg := range a.Args {
		if args[i] = arg; !isWord(arg) {
			args[i] = quote(arg)
		}
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func quote(text string) string { return `"` + escapes.Replace(text) + `"` }

// isBareName reports whether name, unquoted, is read as one whole name.
func isBareName(name string) bool {
	if !isWord(name) {
		return false
	}
	kind, _, width := classifyWord(name)
	return kind == nameToken && width == len(name)
}

func isWord(text string) bool { return text != "" && wordLength(text) == len(text) }

// wordLength measures the bare word that text starts with. A hyphen that opens
// an arrow is not part of it, so that `a->b` is an implication.
func wordLength(text string) int {
	for i, r := range text {
		if r == '-' && !strings.HasPrefix(text[i:], "->") && !strings.HasPrefix(text[i:], "-->") {
			continue
		}
		if r != '_' && !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) {
			return i
		}
	}
	return len(text)
}

func startsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r == '_' || unicode.IsLetter(r)
}
