package rmf

import (
	"fmt"
	"math"
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

// reader takes values out of a file's tree. It keeps the first fault and goes on with zero
// values, so that its callers read like the format. A nil node is a key that was left out.
type reader struct {
	err    error
	unused map[string]int // It counts the things that have no effect, by what they are.
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

const resave = "open the file in Open-RMF's traffic editor, and save it again"

func get(n *tree.Node, key string) *tree.Node {
	if n == nil {
		return nil
	}
	if value := n.Get(key); value != nil && value.Kind != tree.Empty {
		return value
	}
	return nil
}

// need is get for a key that must be there.
func (r *reader) need(n *tree.Node, key string) *tree.Node {
	value := get(n, key)
	if value == nil {
		r.fail(n.Error("the key "+key+" is missing here", resave))
	}
	return value
}

func text(n *tree.Node) string {
	if n == nil || n.Kind != tree.Scalar {
		return ""
	}
	return n.Text
}

func (r *reader) number(n *tree.Node) float64 {
	const largest = 1e9
	if n == nil {
		return 0
	}
	value, err := n.Number()
	if err == nil && math.Abs(value) > largest {
		value, err = 0, n.Error(fmt.Sprintf("%.40s is beyond the limit of %g", n.Text, largest), resave)
	}
	r.fail(err)
	return value
}

// items reads a list. The editor writes an empty one as {}.
func (r *reader) items(n *tree.Node) []*tree.Node {
	if n == nil {
		return nil
	}
	if n.Kind != tree.List && (n.Kind != tree.Mapping || len(n.Entries) > 0) {
		r.fail(n.Unexpected("a list", resave))
	}
	return n.Items
}

func (r *reader) entries(n *tree.Node) []tree.Entry {
	if n == nil {
		return nil
	}
	if n.Kind != tree.Mapping && (n.Kind != tree.List || len(n.Items) > 0) {
		r.fail(n.Unexpected("names with their settings", resave))
	}
	return n.Entries
}

// tuple reads a list of at least some items, and pads it with nil to a length.
func (r *reader) tuple(n *tree.Node, shape string, least, length int) []*tree.Node {
	padded := make([]*tree.Node, length)
	if copy(padded, n.Items) < least {
		r.fail(n.Unexpected(shape, resave))
	}
	return padded
}

// parameter returns the value of a parameter, which is written [type, value].
func parameter(parameters *tree.Node, name string) *tree.Node {
	if p := get(parameters, name); p != nil && len(p.Items) == 2 {
		return p.Items[1]
	}
	return nil
}

func isTrue(n *tree.Node) bool { return strings.EqualFold(text(n), "true") || text(n) == "1" }

// ignore counts something that has no effect, if it is there.
func (r *reader) ignore(what string, there bool) {
	if there {
		r.unused[what]++
	}
}
