package events_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
)

// The files in testdata were written by released builds, and are never made again. A release that
// adds a type of event or a field adds a file.

// Each of types-N.jsonl has one event of every type that its release knew, with every field set.
func TestEveryStoredFieldIsStillRead(t *testing.T) {
	paths, err := filepath.Glob("testdata/types-*.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	unsampled := events.Types()
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		list, errs := readLog(bytes.NewReader(text))
		lines := slices.Collect(bytes.Lines(text))
		if errs != nil || len(list) != len(lines)-1 { // The last line is the seal.
			t.Fatalf("%s: %d events in %d lines: %v", path, len(list), len(lines), errs)
		}
		for i, e := range list {
			again, err := e.MarshalJSON()
			if _, unknown := e.Data.(events.Unknown); err != nil || unknown || !e.Permitted() || !keeps(parsed(t, again), parsed(t, lines[i])) {
				t.Errorf("%s:%d is read as %T %s: %v", path, i+1, e.Data, again, err)
			}
			unsampled = slices.DeleteFunc(unsampled, func(name events.Type) bool { return name == e.Data.Type() })
		}
	}
	if len(unsampled) > 0 {
		t.Errorf("no sample has %v; add a file that does", unsampled)
	}
}

func parsed(t *testing.T, text []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// keeps reports whether one JSON value says all that a stored one did. Its objects may have more keys.
func keeps(now, stored any) bool {
	switch stored := stored.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for key, value := range stored {
			if !keeps(fields[key], value) {
				return false
			}
		}
		return true
	case []any:
		items, _ := now.([]any)
		return slices.EqualFunc(items, stored, keeps)
	}
	return reflect.DeepEqual(now, stored)
}

func TestTheSampleOfAnEventInPartsOpens(t *testing.T) {
	want, read := events.Stop{Robot: strings.Repeat("a", events.MaxSize)}, 0
	for e, err := range events.ReadFile("testdata/parts-1.jsonl.gz") {
		if read++; err != nil || e.Data != want {
			t.Errorf("event %d differs: %v", read, err)
		}
	}
	if read != 1 {
		t.Errorf("it has %d events", read)
	}
}
