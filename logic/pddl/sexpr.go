package pddl

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hedgefleet/hedge/internal/input"
)

// sexpr is a word, or else a list in parentheses.
type sexpr struct {
	word         string
	items        []*sexpr
	line, column int32
}

func (e *sexpr) isList() bool { return e.word == "" }

// head is the word that opens a list, if there is one.
func (e *sexpr) head() string {
	if len(e.items) == 0 {
		return ""
	}
	return e.items[0].word
}

func (e *sexpr) defines(kind string) bool {
	return e.head() == "define" && len(e.items) > 1 && e.items[1].head() == kind
}

func (e *sexpr) describe() string {
	if e.isList() {
		return "a list"
	}
	return fmt.Sprintf("%.60q", e.word)
}

// source keeps the first fault found in a text, so that a reader can carry on
// with empty values and look for an error once.
type source struct {
	name string
	err  error
}

func (s *source) fail(at *sexpr, problem, mend string) {
	if s.err == nil {
		s.err = &input.Error{File: s.name, Line: int(at.line), Column: int(at.column), Problem: problem, Mend: mend}
	}
}

func (s *source) expected(at *sexpr, what string) {
	if s.err == nil {
		s.fail(at, "expected "+what+", found "+at.describe(), "")
	}
}

func (s *source) unsupported(at *sexpr, feature, mend string) {
	s.fail(at, feature+" are not supported", mend)
}

// list returns the items of e, which should be a list.
func (s *source) list(e *sexpr, what string) []*sexpr {
	if !e.isList() {
		s.expected(e, what+" in parentheses")
	}
	return e.items
}

// shaped reports whether the list e has n items after its head, as form shows.
func (s *source) shaped(e *sexpr, n int, form string) bool {
	if len(e.items) != n+1 {
		s.fail(e, "this "+e.head()+" has the wrong number of parts", "write "+form)
	}
	return s.err == nil
}

// identifier returns e, which should be a plain name.
func (s *source) identifier(e *sexpr, what string) string {
	if e.isList() || strings.ContainsAny(e.word[:1], "?:-") {
		s.expected(e, what)
	}
	return e.word
}

// read returns a list of all that text holds.
func (s *source) read(text string) *sexpr {
	open := []*sexpr{{line: 1, column: 1}}
	if len(text) > MaxTextBytes {
		s.fail(&sexpr{}, fmt.Sprintf("the text is larger than the limit of %d MiB", MaxTextBytes>>20), "make the problem smaller")
		return open[0]
	}
	var number int32
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		number++
		code, _, _ := strings.Cut(line, ";")
		if open = s.readLine(open, []rune(code), number); s.err != nil {
			return open[0]
		}
	}
	if len(open) > 1 {
		s.fail(open[len(open)-1], "this ( is never closed", "add the missing )")
	}
	return open[0]
}

// readLine adds to the lists that are open, and returns those that still are.
func (s *source) readLine(open []*sexpr, line []rune, number int32) []*sexpr {
	for i := 0; i < len(line) && s.err == nil; i++ {
		if unicode.IsSpace(line[i]) {
			continue
		}
		e, parent := &sexpr{line: number, column: int32(i + 1)}, open[len(open)-1]
		switch line[i] {
		case ')':
			if len(open) == 1 {
				s.fail(e, "this ) closes nothing", "remove it, or add the missing (")
				return open
			}
			open = open[:len(open)-1]
			continue
		case '(':
			if open = append(open, e); len(open) > maxNesting+1 {
				s.fail(e, fmt.Sprintf("parentheses nest deeper than the limit of %d", maxNesting), "flatten the expression")
			}
		default:
			start := i
			dash := line[i] == '-' && i+1 < len(line) && unicode.IsLetter(line[i+1]) // as in ?x -block
			for !dash && i+1 < len(line) && !endsWord(line[i+1]) {
				i++
			}
			e.word = strings.ToLower(string(line[start : i+1]))
		}
		parent.items = append(parent.items, e)
	}
	return open
}

func endsWord(r rune) bool { return r == '(' || r == ')' || r == '?' || unicode.IsSpace(r) }

// definition reads (define (kind name) sections...).
func (s *source) definition(text, kind string) (sections []*sexpr) {
	top, form := s.read(text), "(define ("+kind+" NAME) ...)"
	if len(top.items) == 0 {
		s.fail(top, "the file holds no definition", "write "+form)
		return nil
	}
	// One file may hold the domain and then a problem.
	if both := top.items; len(both) == 2 && both[0].defines("domain") && both[1].defines("problem") {
		top.items = slices.DeleteFunc(both, func(e *sexpr) bool { return !e.defines(kind) })
	}
	define := top.items[0]
	if define.head() != "define" || len(define.items) < 2 {
		s.fail(define, "this is not a PDDL definition", "write "+form)
	} else if title := define.items[1]; title.head() != kind || len(title.items) != 2 {
		s.fail(title, "expected ("+kind+" NAME)", "give the domain first and the problem second")
	} else if len(top.items) > 1 {
		s.fail(top.items[1], "text follows the end of the definition", "look for a ) too many before it")
	}
	if s.err != nil {
		return nil
	}
	s.identifier(define.items[1].items[1], "a name")
	return define.items[2:]
}
