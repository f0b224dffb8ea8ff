package tree

import (
	"fmt"
	"strings"
	"testing"
)

// show writes a node with its scalars in angle brackets.
func show(n *Node) string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, show(item))
	}
	for _, e := range n.Entries {
		parts = append(parts, e.Key.Text+":"+show(e.Value))
	}
	if n.Kind == Scalar {
		return "‹" + n.Text + "›"
	}
	return fmt.Sprint(parts)
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	n, err := Parse(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return n
}

func TestAPlainScalarMayWrapAtAnySpace(t *testing.T) {
	const rule = `G (a -> !b | c & * d - e --> "é" 'f' ? > g % @ h#i)`
	for _, form := range []string{
		"k: RULE\nz: 1", "k:\n- RULE # note\n- x\nz: 1", "k:\n  - &a RULE\nz: 1", "- k: RULE\n  z: 1",
		"k: [RULE, RULE]\nz: 1", "{k: [x], long key: RULE, z: 1}", "---\nk: {y: RULE}\n...\n",
	} {
		want := show(mustParse(t, strings.ReplaceAll(form, "RULE", rule)))
		if !strings.Contains(want, "‹"+rule+"›") {
			t.Fatalf("%q reads as %s", form, want)
		}
		wraps := []string{strings.ReplaceAll(rule, " ", "\n    ")}
		for i, c := range rule {
			if c == ' ' {
				wraps = append(wraps, rule[:i]+"\n    "+rule[i+1:])
			}
		}
		for _, wrapped := range wraps {
			text := strings.ReplaceAll(form, "RULE", wrapped)
			if got := show(mustParse(t, text)); got != want {
				t.Errorf("%q reads as %s", text, got)
			}
		}
	}
}

func TestWhatFollowsAWrappedScalarKeepsItsPlace(t *testing.T) {
	next := mustParse(t, "k: [a\n  -> b\n  | é, next]").Find("k", "1")
	if next.Text != "next" || next.Line != 3 || next.Column != 8 {
		t.Errorf("got %+v", next)
	}
}

func TestOtherTextIsNotUnwrapped(t *testing.T) {
	for _, text := range []string{
		"k: |\n  a\n\n   b [\nz: 1", "- k: >-\n    a\n    b\n  z: c\n- d", "k: 'it''s a\n  b'", "k: \"a \\\" b\n  c\"",
		"k: a # b\n  # c\nz: d", "k:\n- a\n- b\n", "k: a\n  z: 1", "k: [a,\n  b\n]", "a\n---\nb", "k: a\n\tb", "? a\n: b",
	} {
		if got := unwrap(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func FuzzUnwrap(f *testing.F) {
	f.Add("---\nk: [a\n  -> b, 'c']\nl:\n- &x d\n  | e # f\n- >\n  g\n")
	f.Fuzz(func(t *testing.T, text string) {
		got, blanks := unwrap(text), strings.NewReplacer(" ", "", "\t", "", "\n", "")
		if strings.Count(got, "\n") != strings.Count(text, "\n") || blanks.Replace(got) != blanks.Replace(text) {
			t.Fatalf("%q became %q", text, got)
		}
	})
}
