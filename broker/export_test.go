package broker_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

var ada = events.Source{Role: events.RoleRobot, Name: "ada"}

func aBatch(first int64) events.Event {
	return events.New(ada, time.Now(), events.Ticks{Boot: 1, First: first, Memory: json.RawMessage("{}"), Ticks: make([]events.Tick, 20)})
}

func readBack(t *testing.T, file *bytes.Buffer) (all []events.Event) {
	for e, err := range events.Read("export", file) {
		check(t, err)
		all = append(all, e)
	}
	return all
}

func TestAnExportCountsTheTicksThatAreDroppedWhileItRuns(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	const batches = 1500 // A reader has fetched only some hundreds ahead.
	var all []events.Event
	for i := range int64(batches) {
		all = append(all, aBatch(20*i))
	}
	_, err := conn.Append(t.Context(), all...)
	check(t, err)
	var seq uint64
	var next, lost int64
	for e, err := range conn.Log(t.Context()) {
		check(t, err)
		if seq++; seq == 1 {
			extent, err := conn.Extent(t.Context(), broker.Ticks)
			check(t, err)
			check(t, conn.Provide(t.Context(), broker.Storage{TickBytes: extent.Bytes / 10}))
		}
		e, err = e.Decoded()
		check(t, err)
		batch := e.Data.(events.Ticks)
		if e.Seq != seq || batch.First != next+batch.Lost {
			t.Fatalf("batch %d is numbered %d, and has ticks from %d after %d lost, want %d", seq, e.Seq, batch.First, batch.Lost, next)
		}
		next, lost = batch.First+20, lost+batch.Lost
	}
	if lost == 0 || next != 20*batches {
		t.Errorf("%d ticks were dropped, and the export ends at %d", lost, next)
	}
}

func TestAnExportHoldsWhateverTheBrokerHasAccepted(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	event := func(kind, more, data string) string {
		return fmt.Sprintf(`{"id":%q,"type":%q,%s"data":%s}`, uuid.New(), kind, more, data)
	}
	why := strings.Repeat("<", 1_500_000) // JSON escapes each in six bytes.
	messages := []string{
		event("report", "", `{"why":"`+why+`"}`),
		event("stop", `"time":"9999-12-31T23:59:59-01:00",`, "{}"),
		event("part", "", `{"gzip":"","more":true}`), event("seal", "", "{}"), event("ticks", "", "{}"),
		event("note", "", "[\n1]"), "\x28\xb5\x2f\xfd",
	}
	for range 4 { // Together they would break the limit on a file's expansion.
		messages = append(messages, event("note", "", `"`+strings.Repeat("a", 7<<20)+`"`))
	}
	for _, text := range messages {
		_, err := conn.NATS().Request("hedge.fact.robot.ada.report", []byte(text), time.Minute)
		check(t, err)
	}
	var file bytes.Buffer
	check(t, conn.Export(t.Context(), &file))
	all := readBack(t, &file)
	if report, _ := all[0].Data.(events.Report); len(all) != len(messages) || report.Why != why {
		t.Errorf("%d of %d facts came back, the first with %d bytes of text", len(all), len(messages), len(report.Why))
	}
}

func TestASnapshotMayBeLargerThanAMessage(t *testing.T) {
	conn, noise := newLog(t, broker.Storage{}), make([]byte, events.MaxSize+1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	state, _ := json.Marshal(noise)
	last, err := conn.Append(t.Context(), aStop(), aStop())
	check(t, err)
	check(t, conn.SaveSnapshot(t.Context(), events.New(events.Service, time.Now(), events.Snapshot{After: last, Fold: state})))
	check(t, conn.Trim(t.Context(), 1))
	var file bytes.Buffer
	check(t, conn.Export(t.Context(), &file))
	if opening, _ := readBack(t, &file)[0].Data.(events.Snapshot); !bytes.Equal(opening.Fold, state) {
		t.Errorf("the export opens with %d bytes of state, want %d", len(opening.Fold), len(state))
	}
	check(t, conn.DropSnapshots(t.Context(), last))
	if left, err := conn.Snapshots(t.Context()); err != nil || len(left) > 0 {
		t.Errorf("pieces of %v are left: %v", left, err)
	}
}

func TestTicksOfTheFirstLayoutAreStillRead(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	js, _ := factStream(t, conn)
	check(t, js.DeleteStream(t.Context(), string(broker.Ticks)))
	if conn.Export(t.Context(), new(bytes.Buffer)) == nil || events.WriteLog(new(bytes.Buffer), conn.LogOfFacts(t.Context())) != nil {
		t.Error("without the ticks' stream an export must fail, and one of the facts work")
	}
	_, err := js.CreateStream(t.Context(), jetstream.StreamConfig{
		Name: string(broker.Ticks), Subjects: []string{events.AllTicks}, MaxBytes: 400_000, DenyDelete: true, DenyPurge: true,
		Compression: jetstream.S2Compression, Metadata: map[string]string{"hedge.format": "1"},
	})
	check(t, err)
	const old = 60 // They fill more than one of the server's blocks, which it then compresses.
	var plain []byte
	for i := range int64(old) {
		plain, _ = aBatch(20 * i).MarshalJSON()
		_, err := js.Publish(t.Context(), "hedge.tick.robot.ada.ticks", plain)
		check(t, err)
	}
	check(t, conn.Provide(t.Context(), broker.Storage{}))
	conn.PackTicks()
	_, err = conn.Append(t.Context(), aBatch(20*old))
	check(t, err)
	var next int64
	for e, err := range conn.Read(t.Context(), broker.Ticks, 1) {
		if batch, _ := e.Data.(events.Ticks); err != nil || batch.First != next || len(batch.Ticks) != 20 {
			t.Fatalf("the batch from tick %d: %v", next, err)
		}
		next += 20
	}
	stream, err := js.Stream(t.Context(), string(broker.Ticks))
	check(t, err)
	packed, err := stream.GetMsg(t.Context(), old+1)
	check(t, err)
	if compression := stream.CachedInfo().Config.Compression; compression != jetstream.NoCompression || next != 20*(old+1) || len(packed.Data) > len(plain)/3 {
		t.Errorf("the server's compression is %v, ticks reach %d, and %d bytes are packed in %d", compression, next, len(plain), len(packed.Data))
	}
}

func TestTicksTravelAsJSONUnlessTheirWriterPacksThem(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	heard, err := conn.NATS().SubscribeSync(events.AllTicks)
	check(t, err)
	for _, plain := range []bool{true, false} {
		_, err = conn.Append(t.Context(), aBatch(0))
		check(t, err)
		msg, err := heard.NextMsg(time.Minute)
		if check(t, err); json.Valid(msg.Data) != plain {
			t.Errorf("a subscriber gets %.40q", msg.Data)
		}
		conn.PackTicks()
	}
}

// A store's ticks expire within a week, so its samples hold none for long. These are one message
// each, as an agent of the first release sent it and as one does with --pack-ticks.
func TestTicksOfEveryReleaseAreReadAndExported(t *testing.T) {
	conn, samples := newLog(t, broker.Storage{}), []string{"testdata/ticks-1.json", "testdata/ticks-2.zst"}
	for _, path := range samples {
		data, err := os.ReadFile(path)
		check(t, err)
		_, err = conn.NATS().Request("hedge.tick.robot.ada.ticks", data, time.Minute)
		check(t, err)
	}
	var file bytes.Buffer
	check(t, conn.Export(t.Context(), &file))
	all := readBack(t, &file)
	for e, err := range conn.Read(t.Context(), broker.Ticks, 1) {
		check(t, err)
		all = append(all, e)
	}
	if len(all) != 2*len(samples) {
		t.Fatalf("%d events came back", len(all))
	}
	for i, e := range all {
		if batch, _ := e.Data.(events.Ticks); len(batch.Ticks) != 20 || batch.Ticks[0].Decided.Doing == "" {
			t.Errorf("%s comes back as %.200s", samples[i%len(samples)], fmt.Sprint(e.Data))
		}
	}
}
