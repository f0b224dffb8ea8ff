package tree

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/hedgefleet/hedge/internal/input"
)

// Kind tells what a [Node] holds.
type Kind int

// The kinds of node.
const (
	Empty Kind = iota // nothing was written, or null
	Scalar
	List
	Mapping
)

// Node is a value in a YAML text. An alias is the very node that it refers to.
type Node struct {
	Kind         Kind
	Line, Column int
	Text         string  // of a Scalar, and of an Empty that was spelt out
	Plain        bool    // the Scalar is neither quoted nor a block of text
	Flow         bool    // the List or Mapping is in brackets
	Items        []*Node // of a List
	Entries      []Entry // of a Mapping, with distinct keys

	size int // the weight, with aliases expanded, that counts towards maxExpanded
}

// Entry is one key of a mapping, and its value.
type Entry struct{ Key, Value *Node }

// Error returns a fault at the node. [input.InFile] names the file.
func (n *Node) Error(problem, mend string) error {
	return &input.Error{Line: n.Line, Column: n.Column, Problem: problem, Mend: mend}
}

// Unexpected is the fault of a node that is not what its reader wants.
func (n *Node) Unexpected(want, mend string) error {
	found := [...]string{Empty: "nothing", Scalar: fmt.Sprintf("%.40q", n.Text), List: "a list", Mapping: "a mapping"}
	return n.Error(fmt.Sprintf("expected %s, found %s", want, found[n.Kind]), mend)
}

// Blame places at the node a fault in the file that it names, unless the fault has a line there.
func (n *Node) Blame(err error) error {
	if fault, ok := errors.AsType[*input.Error](err); ok && fault.Line == 0 {
		return n.Error(fault.File+": "+fault.Problem, fault.Mend)
	}
	return err
}

// Get returns the value of a mapping's key, or nil.
func (n *Node) Get(key string) *Node { return n.entry(key).Value }

func (n *Node) entry(key string) Entry {
	if i := slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key.Text == key }); i >= 0 {
		return n.Entries[i]
	}
	return Entry{}
}

// Find follows keys and list indices as far as they exist, and returns the node
// for a message to point at. For a mapping or an empty value that is its key.
func (n *Node) Find(path ...string) *Node {
	found := n
	for _, step := range path {
		if i, err := strconv.Atoi(step); err == nil && 0 <= i && i < len(n.Items) {
			n, found = n.Items[i], n.Items[i]
			continue
		}
		e := n.entry(step)
		if e.Key == nil {
			break
		}
		if n, found = e.Value, e.Value; n.Kind == Mapping || n.Kind == Empty {
			found = e.Key
		}
	}
	return found
}
