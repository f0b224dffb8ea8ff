package events_test

import (
	"flag"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
)

var writeParts = flag.Bool("write-parts", false, "write the sample of an event in parts; only a new form of them calls for that")

func TestTheSampleOfAnEventInPartsOpens(t *testing.T) {
	const path = "testdata/parts-1.jsonl.gz"
	want := events.Stop{Robot: strings.Repeat("a", events.MaxSize)}
	if *writeParts {
		file, _ := os.Create(path)
		defer file.Close()
		w := events.NewWriter(file)
		if w.Write(events.New(events.Service, time.Unix(0, 0), want)) != nil || w.Close() != nil {
			t.Fatal("the sample was not written")
		}
	}
	read := 0
	for e, err := range events.ReadFile(path) {
		if read++; err != nil || e.Data != want {
			t.Errorf("event %d differs: %v", read, err)
		}
	}
	if read != 1 {
		t.Errorf("it has %d events", read)
	}
}
