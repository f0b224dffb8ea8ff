package pgsolver

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/logic/parity"
)

const clean = "parity 7;\n0 4 1 0,7 \"a; #é\";\n3 2 0;\n7 5 0 3,0;\n"

func zipped(t testing.TB, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	return packed.String()
}

func TestFormsOfOneGame(t *testing.T) {
	want := &File{Game: &parity.Game{}, IDs: []int{0, 3, 7}, Names: []string{"a; #é", "", ""}}
	want.Game.AddVertex(parity.Env, 4)
	want.Game.AddVertex(parity.Ego, 2)
	want.Game.AddVertex(parity.Ego, 5)
	for _, e := range [][2]int{{0, 0}, {0, 2}, {2, 1}, {2, 0}} {
		want.Game.AddEdge(e[0], e[1])
	}
	utf16 := []byte{0xff, 0xfe}
	for _, r := range clean {
		utf16 = append(utf16, byte(r), byte(r>>8))
	}
	for name, text := range map[string]string{
		"clean": clean, "mark": "\ufeff" + clean, "UTF-16": string(utf16), "gzip": zipped(t, clean),
		"CRLF and blanks": strings.ReplaceAll(clean, "\n", " \t\r\n"),
		"one line":        strings.ReplaceAll(clean, "\n", " "),
		"loose":           "# a game\nstart 0;\n7 5 0 3 , // broken\n 0\n\n3 2 0\n0 4 1 0,7 \"a; #é\"",
	} {
		if got, err := Read(name, strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "g:1:1: the file has no vertex",
		"0 1 2 0;":             "g:1:5: there is no player 2",
		"0 -1 0 0;":            "g:1:3: expected a priority",
		"0 1 0 0 0;":           "g:1:9: expected a comma between successors",
		"0 1 0 0,;":            "g:1:9: expected a successor's id",
		"0 1 0 0 \"a\n\";":     "g:1:9: the name is never closed",
		"0 1 0 0;\n1 1 0 0,5;": "g:2:9: vertex 5 is never defined",
		"0 1 0 0;\n0 1 0 0;":   "g:2:1: vertex 0 is defined twice",
		"0 2147483648 0 0;":    "g:1:3: the number passes the limit",
		zipped(t, clean)[:20]:  "g: cannot read the file",
	} {
		if _, err := Read("g", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("reads tens of megabytes")
	}
	_, err := Read("g", &endless{text: zipped(t, strings.Repeat(" ", 1<<20))})
	if err == nil || !strings.Contains(err.Error(), "limit of 64 MiB") {
		t.Errorf("an endless gzip: %v", err)
	}
	for want, text := range map[string]string{
		"limit of 2097152 vertices": strings.Repeat("0 0 0;", maxVertices+1),
		"limit of 8388608 edges":    "0 0 0 0" + strings.Repeat(",0", maxEdges),
	} {
		if _, err := Read("g", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(clean)
	f.Add(zipped(f, clean))
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("g", strings.NewReader(text))
		if err == nil {
			if _, err := parity.Solve(t.Context(), file.Game); err != nil {
				t.Fatal(err)
			}
		} else if _, ok := errors.AsType[*input.Error](err); !ok {
			t.Fatalf("%T: %[1]v", err)
		}
	})
}

// BenchmarkTemplate solves each published game, without the reading.
func BenchmarkTemplate(b *testing.B) {
	paths, err := filepath.Glob(filepath.Join(need.Shared(b), "strategy-bench", "games", "*.pg*"))
	if err != nil || len(paths) == 0 {
		b.Fatal("found no games", err)
	}
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			data, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			file, err := Read(path, bytes.NewReader(data))
			best := time.Hour
			for err == nil && b.Loop() {
				start := time.Now()
				_, err = parity.Solve(b.Context(), file.Game)
				best = min(best, time.Since(start))
			}
			b.ReportMetric(best.Seconds()*1000, "best-ms")
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
