package tree

import (
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/hedgefleet/hedge/internal/input"
)

const quoteFormulas = `put a formula in quotes: "G !at(self, q1)"`

// Parse reads one YAML document. An error is an [*input.Error] with no file.
func Parse(text string) (*Node, error) {
	file, err := syntaxTree(text)
	if err != nil {
		return nil, err
	}
	var root *Node
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		b := builder{anchors: map[string]*Node{}}
		n, err := b.node(doc.Body)
		if err != nil {
			return nil, err
		}
		if root != nil {
			return nil, n.Error("a second YAML document starts here", "remove the --- above it")
		}
		root = n
	}
	if root == nil {
		root = &Node{Line: 1, Column: 1}
	}
	return root, nil
}

func syntaxTree(text string) (file *ast.File, err error) {
	// The parser runs off the end of some truncated texts.
	defer func() {
		if recover() != nil {
			line := 1 + strings.Count(strings.TrimSpace(text), "\n")
			err = &input.Error{Line: line, Problem: "not valid YAML", Mend: "close every bracket and quote"}
		}
	}()
	if err := checkText(text); err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(unwrap(text))
	if err := checkTokens(tokens); err != nil {
		return nil, err
	}
	// Duplicates are found later, where their cause can be told.
	if file, err = parser.Parse(tokens, 0, parser.AllowDuplicateMapKey()); err != nil {
		return nil, explain(err, text)
	}
	return file, nil
}

var tightColon = regexp.MustCompile(`^\s*\w+:\S`)

// explain adds the likely mend to the parser's complaint.
func explain(err error, text string) error {
	fault := &input.Error{Line: 1, Problem: "not valid YAML: " + err.Error()}
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		fault.Problem = "not valid YAML: " + syntax.GetMessage()
		if t := syntax.GetToken(); t != nil {
			fault.Line, fault.Column = t.Position.Line, t.Position.Column
		}
	}
	line, _, _ := strings.Cut(fromLine(text, fault.Line), "\n")
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	switch {
	case strings.Contains(indent, "\t"):
		fault.Problem, fault.Mend = "not valid YAML: the line is indented with a tab", "indent with spaces, not tabs"
	case strings.Contains(line, "\u00a0"):
		fault.Mend = "this line has a no-break space, as text copied from a page may; type a plain one"
	case strings.HasPrefix(line, "```"):
		fault.Mend = "remove the ``` lines that Markdown puts round a file"
	case tightColon.MatchString(line):
		fault.Mend = "put a space after the colon"
	case strings.Contains(line, `\`) && strings.Contains(line, `"`):
		fault.Mend = `a backslash starts an escape inside double quotes, so use single quotes: 'maps\depot.yaml'`
	case strings.Contains(line, "at(") && !strings.ContainsAny(line, `"'`):
		fault.Mend = quoteFormulas
	default:
		fault.Mend = "check the indentation, brackets and quotes here and just above"
	}
	return fault
}

// at returns an empty node where a token starts.
func at(t *token.Token) *Node {
	return &Node{Line: t.Position.Line, Column: t.Position.Column, size: 1}
}
