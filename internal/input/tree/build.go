package tree

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"

	"github.com/hedgefleet/hedge/internal/input"
)

// builder turns the parser's syntax tree into nodes.
type builder struct {
	anchors map[string]*Node // complete ones only, so that no alias makes a cycle
	aliased int              // the size of all that aliases have stood for so far
}

func (b *builder) node(source ast.Node) (*Node, error) {
	switch source := source.(type) {
	case *ast.MappingNode:
		return b.mapping(source.Values, source.IsFlowStyle, source.Start)
	case *ast.MappingValueNode:
		return b.mapping([]*ast.MappingValueNode{source}, false, source.Start)
	case *ast.SequenceNode:
		return b.list(source)
	case *ast.MappingKeyNode:
		return b.node(source.Value)
	case *ast.AnchorNode:
		n, err := b.node(source.Value)
		b.anchors[source.Name.GetToken().Value] = n
		return n, err
	case *ast.AliasNode:
		return b.alias(source)
	case *ast.TagNode:
		return b.tagged(source)
	case *ast.LiteralNode:
		// The text starts on the line after its header.
		return &Node{Kind: Scalar, Line: source.Start.Position.Line + 1, Column: 1, Text: source.Value.Value, size: 1 + len(source.Value.Value)}, nil
	default:
		return scalar(source.GetToken()), nil
	}
}

func scalar(t *token.Token) *Node {
	n := at(t)
	if t.Type == token.ImplicitNullType {
		return n
	}
	if t.Type != token.NullType {
		n.Kind = Scalar
	}
	n.Text, n.size = t.Value, 1+len(t.Value)
	n.Plain = t.Type != token.SingleQuoteType && t.Type != token.DoubleQuoteType
	return n
}

func (b *builder) alias(source *ast.AliasNode) (*Node, error) {
	name := source.Value.GetToken().Value
	n := b.anchors[name]
	if n == nil {
		return nil, at(source.Start).Error(fmt.Sprintf("no anchor &%s ends above this alias", name),
			input.Suggest(name, slices.Collect(maps.Keys(b.anchors))))
	}
	if b.aliased += n.size; b.aliased > maxExpanded {
		return nil, at(source.Start).Error(fmt.Sprintf("aliases expand to more than %d values and characters", maxExpanded), "repeat less")
	}
	return n, nil
}

// tagged accepts YAML's own tags. Any other is most likely a negation.
func (b *builder) tagged(source *ast.TagNode) (*Node, error) {
	tag := source.Start.Value
	if source.Value == nil || !slices.Contains([]string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge"}, tag) {
		return nil, at(source.Start).Error(fmt.Sprintf("YAML reads %.40q as a tag, since it starts with !", tag), "remove the tag, or "+quoteFormulas)
	}
	n, err := b.node(source.Value)
	if err == nil && tag == "!!str" && n.Plain {
		text := *n
		text.Kind, text.Plain = Scalar, false
		n = &text
	}
	return n, err
}

func (b *builder) list(source *ast.SequenceNode) (*Node, error) {
	n := at(source.Start)
	n.Kind, n.Flow = List, source.IsFlowStyle
	for _, value := range source.Values {
		item, err := b.node(value)
		if err != nil {
			return nil, err
		}
		n.Items = append(n.Items, item)
		n.size += item.size
	}
	return n, nil
}

func (b *builder) mapping(values []*ast.MappingValueNode, flow bool, start *token.Token) (*Node, error) {
	if !flow && len(values) > 0 {
		start = values[0].Key.GetToken()
	}
	n := at(start)
	n.Kind, n.Flow = Mapping, flow
	seen := make(map[string]*Node, len(values))
	var merged *Node
	for _, value := range values {
		e, err := b.entry(value, flow)
		if err != nil {
			return nil, err
		}
		if first := seen[e.Key.Text]; first != nil {
			return nil, e.Key.Error(fmt.Sprintf("duplicate key %q: it is also on line %d", e.Key.Text, first.Line), "keep one of them, or rename one")
		}
		seen[e.Key.Text] = e.Key
		n.size += e.Key.size + e.Value.size
		if value.Key.IsMergeKey() {
			merged = e.Value
		} else {
			n.Entries = append(n.Entries, e)
		}
	}
	if merged != nil {
		return n, n.merge(merged, seen)
	}
	return n, nil
}

func (b *builder) entry(source *ast.MappingValueNode, flow bool) (e Entry, err error) {
	if e.Key, err = b.node(source.Key); err != nil {
		return e, err
	}
	if e.Value, err = b.node(source.Value); err != nil {
		return e, err
	}
	switch {
	case e.Key.Kind == List || e.Key.Kind == Mapping:
		return e, e.Key.Error("a key must be a name", "write name: value")
	case flow && e.Key.Plain && e.Value.Kind == Empty && strings.Trim(e.Key.Text, "0123456789") == "":
		return e, e.Key.Error(fmt.Sprintf("%q stands alone, as if after a decimal comma", e.Key.Text), decimalPoint)
	}
	return e, nil
}

// merge adds the entries of the value of a << key. The mapping's own keys win,
// and then those of earlier mappings.
func (n *Node) merge(value *Node, seen map[string]*Node) error {
	sources := []*Node{value}
	if value.Kind == List {
		sources = value.Items
	}
	for _, source := range sources {
		if source.Kind != Mapping {
			return n.Error("<< merges only mappings", "give it the alias of a mapping, or a list of them")
		}
		for _, e := range source.Entries {
			if seen[e.Key.Text] == nil {
				seen[e.Key.Text] = e.Key
				n.Entries = append(n.Entries, e)
			}
		}
	}
	return nil
}
