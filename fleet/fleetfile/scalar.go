package fleetfile

import (
	"fmt"
	"math"
	"strings"

	"github.com/hedgefleet/hedge/internal/input/tree"
)

// text reads a name or a path as it is spelt, so that 7, 1e3 and no are names.
// YAML's own three words are refused: a tool that rewrites a file by YAML 1.1
// leaves false where no was, and the name is then lost.
func text(dst *string) form {
	return form{schema{AnyOf: []schema{{Type: "string"}, {Type: "number"}}}, func(n *tree.Node) error {
		switch word := strings.ToLower(n.Text); {
		case n.Plain && (word == "true" || word == "false"):
			return n.Error(fmt.Sprintf("YAML reads %s as a truth value, not a name, and some tools write it for yes, no, on or off", n.Text), "put the name in quotes")
		case n.Plain && n.Kind == tree.Empty:
			return n.Error(fmt.Sprintf("YAML reads %s as nothing, not a name", n.Text), "put the name in quotes, or remove the key")
		case n.Kind != tree.Scalar || n.Text == "":
			return n.Unexpected("a name", "write one name")
		}
		*dst = n.Text
		return nil
	}}
}

func boolean(dst *bool) form {
	return form{schema{Type: "boolean"}, func(n *tree.Node) error {
		switch strings.ToLower(n.Text) {
		case "true", "yes", "on":
			*dst = true
		case "false", "no", "off":
			*dst = false
		default:
			return n.Unexpected("true or false", "write one of them")
		}
		return nil
	}}
}

func number(dst *float64) form {
	return form{schema{Type: "number"}, func(n *tree.Node) (err error) {
		*dst, err = n.Number()
		return err
	}}
}

func integer(dst *int) form {
	return form{schema{Type: "integer"}, func(n *tree.Node) error {
		value, err := n.Number()
		if err != nil {
			return err
		}
		if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
			return n.Unexpected("a whole number", "write one of up to nine digits")
		}
		*dst = int(value)
		return nil
	}}
}

// numbers reads a list of the given shape, of which only the first least
// numbers are needed.
func numbers(shape string, least int, dst ...*float64) form {
	return form{schema{Type: "array", Items: &schema{Type: "number"}, MinItems: least, MaxItems: len(dst)}, func(n *tree.Node) error {
		return n.Numbers(shape, least, dst...)
	}}
}

// filePath reads the path of a file that the fleet file in folder names.
func filePath(dst *string, folder string) form {
	return text(dst).then(func(n *tree.Node) (err error) {
		*dst, err = n.Path(folder)
		return err
	})
}
