package tree

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/hedgefleet/hedge/internal/input"
)

const decimalPoint = "write decimals with a point, as in 0.5, and put a space after each comma"

var (
	decimal      = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+$`)
)

// Path reads the path of a file, as [input.Resolve] finds it from folder.
func (n *Node) Path(folder string) (string, error) {
	switch {
	case n.Kind != Scalar || n.Text == "":
		return "", n.Unexpected("a path", "write the name of one file")
	case strings.ContainsFunc(n.Text, unicode.IsControl):
		return "", n.Error(fmt.Sprintf("inside double quotes a backslash starts an escape, so the path reads as %.200q", n.Text), "use single quotes, or /")
	}
	return input.Resolve(folder, n.Text), nil
}

// Number reads a finite decimal number.
func (n *Node) Number() (float64, error) {
	switch {
	case decimalComma.MatchString(n.Text):
		return 0, n.Error(fmt.Sprintf("%.40s has a decimal comma", n.Text), decimalPoint)
	case strings.HasSuffix(n.Text, "°") || strings.HasSuffix(n.Text, "deg"):
		return 0, n.Error(fmt.Sprintf("%.40s is in degrees", n.Text), "give it in radians, with no unit: 90 degrees is 1.571")
	case !decimal.MatchString(n.Text):
		return 0, n.Unexpected("a number", "write it as 2, 0.5 or 1e-3, in metres, seconds or radians, with no unit")
	}
	value, err := strconv.ParseFloat(n.Text, 64)
	if err != nil {
		return 0, n.Error(fmt.Sprintf("%.40s is too large", n.Text), "give a smaller number")
	}
	return value, nil
}

// Numbers reads a list into dst, of which only the first least numbers are needed.
// Messages describe the list by its shape, such as "[x, y]".
func (n *Node) Numbers(shape string, least int, dst ...*float64) (err error) {
	if n.Kind != List {
		return n.Unexpected(shape, "put the numbers in [ ], with commas between them")
	}
	fits := func(count int) bool { return least <= count && count <= len(dst) }
	// [0,0, 2,3] is a rectangle, but [1,5, 2] is a pose either way.
	if commas := decimalCommas(n); len(commas) > 0 && fits(len(n.Items)-len(commas)) && (!fits(len(n.Items)) || hasSpaces(n)) {
		return commas[0].Error(fmt.Sprintf("these %d numbers for %s seem to hold a decimal comma", len(n.Items), shape), decimalPoint)
	}
	if !fits(len(n.Items)) {
		return n.Error(fmt.Sprintf("expected %s, found a list of %d", shape, len(n.Items)), "give those numbers, with commas between them")
	}
	for i, item := range n.Items {
		if *dst[i], err = item.Number(); err != nil {
			return err
		}
	}
	return nil
}

// decimalCommas returns the items of a list that, with the comma and the item
// after them, could be one number.
func decimalCommas(list *Node) (found []*Node) {
	for i := 1; i < len(list.Items); i++ {
		if a, b := list.Items[i-1], list.Items[i]; adjoin(a, b) && decimalComma.MatchString(a.Text+","+b.Text) {
			found = append(found, a)
			i++
		}
	}
	return found
}

func hasSpaces(list *Node) bool {
	for i := 1; i < len(list.Items); i++ {
		if !adjoin(list.Items[i-1], list.Items[i]) {
			return true
		}
	}
	return false
}

// adjoin reports whether only a comma stands between two numbers.
func adjoin(a, b *Node) bool { return a.Line == b.Line && b.Column == a.Column+len(a.Text)+1 }
