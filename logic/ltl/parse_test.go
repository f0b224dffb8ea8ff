package ltl

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hedgefleet/hedge/internal/input"
)

func TestSpellingsAndPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"GFa":                       "G F a",
		"[]<>a && <>[] ~b":          "G F a & F G !b",
		"XXat(x)":                   "X X at(x)",
		"F1 | G 1 | FALSE | 0":      "F1 | G true | false | false",
		"a->b-->c=>d":               "a -> (b -> (c -> d))",
		"a <-> b -> c":              "a <-> (b -> c)",
		"a -> b || c xor d & e U f": "a -> (b | (c xor (d & (e U f))))",
		"a U b & c ^ d | e -> f":    "((((a U b) & c) xor d) | e) -> f",
		"a U b W c R d M e V f":     "a U (b W (c R (d M (e R f))))",
		"!a U G b":                  "!a U G b",
		"G(a)U(b)":                  "G a U b",
		"door-open->Up":             "door-open -> Up",
		`at( ru ,"Lab 2" )`:         `at(ru, "Lab 2")`,
		`at("ru", Küche, 北, 7, G)`:  `at(ru, Küche, 北, 7, G)`,
		`"Full" & "a" & go()`:       `"Full" & a & go`,
		`/* x */a/**/&/* | */"/*"`:  `a & "/*"`,
		"\n □(a →\n\t◇ b)\n":        "G (a -> F b)",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "1:1: the formula ends too soon; expected a name",
		"G (a ->\n":                         "1:8: the formula ends too soon; expected a name",
		"G (a & b":                          `1:9: the formula ends too soon; expected an operator, or ")" to close the bracket at column 3`,
		"a &\n  é & & b":                    `2:7: unexpected "&"`,
		"a)":                                `1:2: unexpected ")"`,
		"a and b":                           `("and" is written &)`,
		"at(ru, Lab 2)":                     "1:12: unexpected \"2\"; expected \",\" or \")\" (put an argument with spaces",
		"at(ru,)":                           "1:7: unexpected \")\"; expected an argument",
		`at("Lab)`:                          "1:4: this quotation does not end",
		"a # note & b":                      "1:3: this comment has no end; write it between /* and */",
		"a /*/ & b":                         "1:3: this comment has no end",
		"/* 1\n2 */ a)":                     `2:7: unexpected ")"`,
		"a & \xff":                          `1:5: unexpected "\xff"`,
		strings.Repeat("(", maxNesting+1):   "nested deeper than the limit",
		strings.Repeat("a U ", maxNesting):  "nested deeper than the limit",
		strings.Repeat("G", maxLength):      "nested deeper than the limit",
		strings.Repeat("a & ", maxLength/3): "longer than the limit",
	} {
		_, err := Parse(text)
		if fault, ok := errors.AsType[*input.Error](err); !ok || !strings.Contains(fault.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", text, err, want)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "G (a ->\nF at(\"é #1\"))\n"
	utf16 := []byte{0xff, 0xfe}
	for _, r := range clean {
		utf16 = append(utf16, byte(r), byte(r>>8))
	}
	path := filepath.Join(t.TempDir(), `règle 1\a.ltl`)
	load := func(text string) (Formula, error) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return Load(path)
	}
	for _, text := range []string{
		"\ufeff" + clean, string(utf16), strings.ReplaceAll(clean, "\n", " \t\r\n"),
		"# why\n" + strings.ReplaceAll(clean, "\n", " # a note /*\n") + "// the end",
	} {
		if got, err := load(text); err != nil || got.String() != mustParse(t, clean).String() {
			t.Errorf("%q reads as %v, %v", text, got, err)
		}
	}
	if _, err := load("# why\na )"); err == nil || !strings.HasPrefix(err.Error(), path+":2:3: ") {
		t.Errorf("got %v", err)
	}
}

func TestAtomsAndTheirPositions(t *testing.T) {
	f := And(Prop(Atom{Name: "built"}), mustParse(t, "G (b ->\n  F at(x, \"y\") & b)"))
	var names []string
	var places []Position
	for _, atom := range f.Atoms() {
		names, places = append(names, atom.String()), append(places, f.Position(atom))
	}
	if !slices.Equal(names, []string{"built", "b", "at(x, y)"}) || !slices.Equal(places, []Position{{}, {1, 4}, {2, 5}}) {
		t.Errorf("got %q at %v", names, places)
	}
}

func TestEmptyFormulas(t *testing.T) {
	if got := Implies(Formula{}, Until(And(), Next(Or()))).String(); got != "true -> (true U X false)" {
		t.Errorf("got %s", got)
	}
}

func TestAnyAtomParsesBack(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("GFUa01n-> \\\"\n(,"))))
	rapid.Check(t, func(t *rapid.T) {
		atom := Atom{text.Draw(t, "name"), rapid.SliceOfN(text, 0, 3).Draw(t, "args")}
		f, err := Parse(Implies(Prop(atom), Prop(atom)).String())
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Atoms(); len(got) != 1 || got[0].Name != atom.Name || !slices.Equal(got[0].Args, atom.Args) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestAnyFormulaParsesBack(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 0))
	for range *formulas {
		f := randomFormula(r, r.IntN(15), everyOperator)
		back, w := mustParse(t, f.String()), randomLasso(r, len(abc))
		if back.String() != f.String() || !slices.Equal(w.holds(back, abc), w.holds(f, abc)) {
			t.Fatalf("%v came back as %v", f, back)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`G (leave -> F !at(ru, "Lab 2")) <-> a U Xb`)
	f.Add("# a\n/* b */ c // d")
	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := parse(text, true); err == nil && len(text) < maxNesting/2 {
			if back := mustParse(t, formula.String()); back.String() != formula.String() {
				t.Fatalf("%v came back as %v", formula, back)
			}
		}
	})
}
