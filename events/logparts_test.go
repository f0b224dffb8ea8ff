package events

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
)

func TestALostPartCostsOnlyItsOwnEvent(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	noise := make([]byte, partSize) // It packs to just over one part.
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	var list []Event
	var file bytes.Buffer
	w := NewWriter(&file)
	for _, data := range []Payload{Clock{}, Notice{Text: hex.EncodeToString(noise)}, Clock{}, Notice{Text: "short"}} {
		e := New(Service, time.Unix(1, 0), data)
		line, err := e.MarshalJSON()
		if list = append(list, e); data == (Clock{}) {
			must(errors.Join(err, w.writeLine(line)))
		} else {
			must(errors.Join(err, w.writeParts(line, e.Time)))
		}
	}
	must(w.Close())
	zip, err := gzip.NewReader(&file)
	must(err)
	text, err := io.ReadAll(zip)
	must(err)

	read := func(lines []string) (got []Event, faults error) {
		for e, err := range Read("log", strings.NewReader(strings.Join(lines, ""))) {
			if faults = errors.Join(faults, err); err == nil {
				got = append(got, e)
			}
		}
		return got, faults
	}
	lines := slices.Collect(strings.Lines(string(text)))
	if got, err := read(lines); err != nil || !slices.Equal(got, list) || len(lines) != len(list)+2 {
		t.Fatalf("%d events from %d lines: %v", len(got), len(lines), err)
	}
	if got, err := read(slices.Delete(lines, 2, 3)); !slices.Equal(got, slices.Delete(list, 1, 2)) || !errors.Is(err, ErrDamaged) {
		t.Errorf("without the last part of the second event, %d events: %v", len(got), err)
	}
}
