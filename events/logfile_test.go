package events_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgefleet/hedge/events"
)

func someEvents() []events.Event {
	operator, robot := events.Source{Role: events.RoleOperator, Name: "ann"}, events.Source{Role: events.RoleRobot, Name: "a"}
	list := []events.Event{
		events.New(operator, time.Unix(1, 0), events.Order{Visit: []string{"Café", `,"data":`}}),
		events.New(events.Service, time.Unix(2, 0), events.Clock{}),
		events.New(robot, time.Unix(3, 0), events.Ticks{Boot: 1, Memory: []byte(`{"a":1}`), Ticks: make([]events.Tick, 2)}),
		events.New(operator, time.Unix(4, 0), events.Unknown{Name: "novel", JSON: []byte(`{"x":[1,2]}`)}),
	}
	return append(list, list[0].Derive(0, time.Unix(5, 0), events.Progress{Order: 1, Stage: events.Queued}))
}

// written returns a log file, and the text in it.
func written(t testing.TB, list []events.Event) (file []byte, text string) {
	t.Helper()
	var packed bytes.Buffer
	w := events.NewWriter(&packed)
	for _, e := range list {
		if err := w.Write(e); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	zip, err := gzip.NewReader(bytes.NewReader(packed.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	plain, err := io.ReadAll(zip)
	if err != nil {
		t.Fatal(err)
	}
	return packed.Bytes(), string(plain)
}

func readLog(r io.Reader) (list []events.Event, errs []error) {
	for e, err := range events.Read("log", r) {
		if err != nil {
			errs = append(errs, err)
		} else {
			list = append(list, e)
		}
	}
	return list, errs
}

func TestLogReadsTheSameHoweverItWasSaved(t *testing.T) {
	want := someEvents()
	file, text := written(t, want)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, saved := range map[string]string{
		"gzip": string(file), "plain": text, "byte-order mark": "\ufeff" + text, "UTF-16": utf16,
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "blanks": strings.ReplaceAll(text, "\n", " \t\n\n"), "no last line end": strings.TrimSpace(text),
	} {
		if got, errs := readLog(strings.NewReader(saved)); errs != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, errs)
		}
	}
}

func TestLogCutAnywhereKeepsWhatIsWhole(t *testing.T) {
	want := someEvents()
	file, text := written(t, want)
	for size := strings.Index(text, "\n"); size < len(text)-1; size++ {
		got, errs := readLog(strings.NewReader(text[:size]))
		if whole := strings.Count(text[:size+1], "\n"); !reflect.DeepEqual(got, want[:whole]) || len(errs) != 1 || !errors.Is(errs[0], events.ErrCutOff) {
			t.Fatalf("cut at %d: %d events, want %d; %v", size, len(got), whole, errs)
		}
	}
	for size := range len(file) {
		if got, errs := readLog(bytes.NewReader(file[:size])); len(errs) != 1 || len(got) > 0 && !reflect.DeepEqual(got, want[:len(got)]) {
			t.Fatalf("gzip cut at %d: %v, %v", size, got, errs)
		}
	}
}

func TestSealShowsEveryEdit(t *testing.T) {
	list := someEvents()
	_, text := written(t, list)
	lines := strings.SplitAfter(text, "\n")
	for i := range list {
		for edit, with := range map[string][]string{
			"removed": nil, "doubled": {lines[i], lines[i]}, "garbled": {"{\"seq\n"},
			"altered": {strings.Replace(lines[i], `"version":1`, `"version":2`, 1)},
		} {
			got, errs := readLog(strings.NewReader(strings.Join(slices.Concat(lines[:i], with, lines[i+1:]), "")))
			if len(got) < len(list)-1 || len(errs) == 0 || !errors.Is(errs[len(errs)-1], events.ErrDamaged) {
				t.Errorf("line %d %s: %d events, %v", i+1, edit, len(got), errs)
			}
		}
	}
}

func TestPeekSkipsUnknownFieldsInAnyOrder(t *testing.T) {
	const id, rest = `"id":"0b0e6f5e-7f0a-4c59-9a0c-0d6c1f3b2a11"`, `"type":"stop","time":"2030-01-01T00:00:00Z","source":"operator.ann"`
	for _, text := range []string{
		`{` + id + `,` + rest + `,"data":{"robot":"a"},"later":{}}`,
		`{` + id + `,"data":{"robot":"a","later":1},` + rest + `}`,
		`{"later":{"x":1,"data":2},` + id + `,` + rest + `,"data":{"robot":"a"}}`,
	} {
		e, err := events.Peek([]byte(text))
		if err == nil {
			e, err = e.Decoded()
		}
		if err != nil || e.Data != (events.Stop{Robot: "a"}) || e.Source.Name != "ann" {
			t.Errorf("%s: got %v, %v", text, e, err)
		}
	}
}

// endless is a gzip stream that repeats a text for ever.
func endless(t *testing.T, text string) io.Reader {
	r, w := io.Pipe()
	t.Cleanup(func() { r.Close() })
	go func() {
		zip, chunk := gzip.NewWriter(w), []byte(strings.Repeat(text, 1+(1<<16)/len(text)))
		for err := error(nil); err == nil; {
			_, err = zip.Write(chunk)
		}
	}()
	return r
}

func TestLogLimits(t *testing.T) {
	_, text := written(t, someEvents())
	first, _, _ := strings.Cut(text, "\n")
	ticks := strings.Replace(strings.Split(text, "\n")[2], `"ticks":[`, `"ticks":[`+strings.Repeat("{},", 1<<20), 1)
	for _, test := range []struct {
		log  io.Reader
		want string
	}{
		{endless(t, "x"), "log:1: the line is longer than the limit of 8 MiB"},
		{endless(t, "\n"), "log:1: more than the limit of 1000 lines"},
		{endless(t, "x\n"), "log:1: not an event"},
		{endless(t, first+strings.Repeat(" ", 1<<16)+"\n"), "more than the limit of 300 times its size"},
		{strings.NewReader(first + "\n" + ticks + "\n"), "log:2: not an event: it is larger than the limit of 2 MiB"},
		{strings.NewReader(strings.Repeat("[", 1<<20)), "log:1: not an event"},
		{strings.NewReader(""), "the file has no events"},
	} {
		if _, errs := readLog(test.log); len(errs) == 0 || !strings.Contains(errs[0].Error(), test.want) {
			t.Errorf("got %v, want %s", errs, test.want)
		}
	}
}

// FuzzReadLog requires that whatever is read can be written, and then reads whole.
func FuzzReadLog(f *testing.F) {
	file, text := written(f, someEvents())
	f.Add(file)
	f.Add([]byte(text))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, _ := readLog(bytes.NewReader(data))
		list = slices.DeleteFunc(list, func(e events.Event) bool {
			_, err := e.MarshalJSON() // Go reads some times that it will not write
			return err != nil
		})
		file, _ := written(t, list)
		if again, errs := readLog(bytes.NewReader(file)); errs != nil || len(again) != len(list) {
			t.Errorf("wrote %d events, and read %d: %v", len(list), len(again), errs)
		}
	})
}
