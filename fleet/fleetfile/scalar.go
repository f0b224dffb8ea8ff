package fleetfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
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
			return unexpected(n, "a name", "write one name")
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
			return unexpected(n, "true or false", "write one of them")
		}
		return nil
	}}
}

var (
	decimal      = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+$`)
)

func number(dst *float64) form {
	return form{schema{Type: "number"}, func(n *tree.Node) (err error) {
		switch {
		case decimalComma.MatchString(n.Text):
			return n.Error(fmt.Sprintf("%.40s has a decimal comma", n.Text), tree.DecimalPoint)
		case strings.HasSuffix(n.Text, "°") || strings.HasSuffix(n.Text, "deg"):
			return n.Error(fmt.Sprintf("%.40s is in degrees", n.Text), "give it in radians, with no unit: 90 degrees is 1.571")
		case !decimal.MatchString(n.Text):
			return unexpected(n, "a number", "write it as 2, 0.5 or 1e-3, in metres, seconds or radians, with no unit")
		}
		if *dst, err = strconv.ParseFloat(n.Text, 64); err != nil {
			return n.Error(fmt.Sprintf("%.40s is too large", n.Text), "give a smaller number")
		}
		return nil
	}}
}

func integer(dst *int) form {
	return form{schema{Type: "integer"}, func(n *tree.Node) error {
		var value float64
		if err := number(&value).read(n); err != nil {
			return err
		}
		if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
			return unexpected(n, "a whole number", "write one of up to nine digits")
		}
		*dst = int(value)
		return nil
	}}
}

// numbers reads a list of the given shape, of which only the first least
// numbers are needed.
func numbers(shape string, least int, dst ...*float64) form {
	fits := func(count int) bool { return least <= count && count <= len(dst) }
	return form{schema{Type: "array", Items: &schema{Type: "number"}, MinItems: least, MaxItems: len(dst)}, func(n *tree.Node) error {
		if n.Kind != tree.List {
			return unexpected(n, shape, "put the numbers in [ ], with commas between them")
		}
		// [0,0, 2,3] is a rectangle, but [1,5, 2] is a pose either way.
		if commas := decimalCommas(n); len(commas) > 0 && fits(len(n.Items)-len(commas)) && (!fits(len(n.Items)) || hasSpaces(n)) {
			return commas[0].Error(fmt.Sprintf("these %d numbers for %s seem to hold a decimal comma", len(n.Items), shape), tree.DecimalPoint)
		}
		if !fits(len(n.Items)) {
			return n.Error(fmt.Sprintf("expected %s, found a list of %d", shape, len(n.Items)), "give those numbers, with commas between them")
		}
		for i, item := range n.Items {
			if err := number(dst[i]).read(item); err != nil {
				return err
			}
		}
		return nil
	}}
}

// decimalCommas returns the items of a list that, with the comma and the item
// after them, could be one number.
func decimalCommas(list *tree.Node) (found []*tree.Node) {
	for i := 1; i < len(list.Items); i++ {
		if a, b := list.Items[i-1], list.Items[i]; adjoin(a, b) && decimalComma.MatchString(a.Text+","+b.Text) {
			found = append(found, a)
			i++
		}
	}
	return found
}

func hasSpaces(list *tree.Node) bool {
	for i := 1; i < len(list.Items); i++ {
		if !adjoin(list.Items[i-1], list.Items[i]) {
			return true
		}
	}
	return false
}

// adjoin reports whether only a comma stands between two numbers.
func adjoin(a, b *tree.Node) bool { return a.Line == b.Line && b.Column == a.Column+len(a.Text)+1 }
