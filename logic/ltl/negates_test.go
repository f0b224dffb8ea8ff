package ltl_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/logic/ltl"
)

func TestNegates(t *testing.T) {
	for text, want := range map[string]bool{
		"G !(a & b)": true, "G (a -> F b)": true, "b <-> a": true, "a xor b": true, "b U !a": true,
		"G (b -> a)": false, "!!a": false, "!a -> b": false, "a W !b": false, "!a(x)": false,
		strings.Repeat("b <-> (c xor (", 50) + "b" + strings.Repeat("))", 50): false, // 2^100 ways down
	} {
		f, err := ltl.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Negates(ltl.Atom{Name: "a"}); got != want {
			t.Errorf("%s negates a: %t", text, got)
		}
	}
}
