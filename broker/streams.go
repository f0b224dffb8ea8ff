package broker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Stream names one of the log's streams.
type Stream string

// The streams of events.
const (
	Facts Stream = "HEDGE_FACTS"
	Ticks Stream = "HEDGE_TICKS"
)

// Storage says how the log is kept. A field that is zero leaves an existing log as it is, and
// gives a new one the default.
type Storage struct {
	FactBytes int64 // 4 GiB
	TickBytes int64 // 2 GiB
	Replicas  int   // 3 in a cluster, else 1
}

const (
	defaultFactBytes = 4 << 30
	defaultTickBytes = 2 << 30
	longestTicks     = 7 * 24 * time.Hour
	repeatsWithin    = 2 * time.Minute // the server drops an event whose id it has stored this recently
)

// Each stream is marked with the version of its layout, so that an older release leaves a newer log alone.
const (
	formatKey = "hedge.format"
	restoring = "restoring"    // It is the format of facts that are not yet whole.
	backupKey = "hedge.backup" // It says when the backup that they came from was taken.
)

// formats are the layouts that this release writes. From 2 on, ticks may be packed by their writers.
var formats = map[Stream]string{Facts: "1", Ticks: "2", shelf: "1", marks: "1"}

// ErrNewerLog means that a later release has laid the log out in a way that this one does not know.
var ErrNewerLog = errors.New("a newer release of hedge keeps this log; upgrade")

// Admit lets everyone write facts. Until then a new log takes only the context service's, so that
// no order is acknowledged ahead of the configuration, where it would mean nothing.
func (c *Conn) Admit(ctx context.Context) error {
	facts, err := c.stream(ctx, Facts)
	if err != nil {
		return err
	}
	config := facts.CachedInfo().Config
	if slices.Contains(config.Subjects, events.AllFacts) && config.RePublish != nil {
		return nil
	}
	config.Subjects, config.RePublish = []string{events.AllFacts}, markOperators
	return c.update(ctx, config)
}

// Provide makes the log's streams, or changes how they are kept. A new log needs [Conn.Admit] too.
func (c *Conn) Provide(ctx context.Context, storage Storage) error {
	if err := c.ProvideFacts(ctx, storage); err != nil {
		return err
	}
	return c.ProvideTicks(ctx, storage)
}

// ProvideFacts is [Conn.Provide] for all that a fleet needs to run, which is all but the ticks.
func (c *Conn) ProvideFacts(ctx context.Context, storage Storage) error {
	if err := c.provide(ctx, shelfConfig(), 0, storage.Replicas); err != nil {
		return err
	}
	if err := c.provide(ctx, marksConfig(), 0, storage.Replicas); err != nil {
		return err
	}
	return c.provide(ctx, factsConfig(), storage.FactBytes, storage.Replicas)
}

// ProvideTicks is [Conn.Provide] for the ticks.
func (c *Conn) ProvideTicks(ctx context.Context, storage Storage) error {
	ticks := jetstream.StreamConfig{Name: string(Ticks), Subjects: []string{events.AllTicks}, MaxBytes: defaultTickBytes, MaxAge: longestTicks, DenyPurge: true}
	return c.provide(ctx, ticks, storage.TickBytes, storage.Replicas)
}

// A full stream of facts refuses more. Only [Conn.Trim] removes any, and only behind a snapshot.
func factsConfig() jetstream.StreamConfig {
	return jetstream.StreamConfig{Name: string(Facts), Subjects: []string{factsOf(events.Service, AnyType)}, MaxBytes: defaultFactBytes, Discard: jetstream.DiscardNew, Duplicates: repeatsWithin}
}

func shelfConfig() jetstream.StreamConfig {
	return jetstream.StreamConfig{Name: string(shelf), Subjects: []string{allShelved}, MaxMsgsPerSubject: 1}
}

// sized completes the configuration of a new stream.
func (c *Conn) sized(config jetstream.StreamConfig, bytes int64, replicas int) jetstream.StreamConfig {
	config.DenyDelete, config.Metadata, config.Replicas = true, map[string]string{formatKey: formats[Stream(config.Name)]}, 1
	if c.clustered() {
		config.Replicas = 3
	}
	config.MaxBytes, config.Replicas = cmp.Or(bytes, config.MaxBytes), cmp.Or(replicas, config.Replicas)
	return config
}

func (c *Conn) provide(ctx context.Context, config jetstream.StreamConfig, bytes int64, replicas int) error {
	existing, err := c.stream(ctx, Stream(config.Name))
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		if _, err := c.js.CreateStream(ctx, c.sized(config, bytes, replicas)); err != nil {
			return fmt.Errorf("create stream %s: %w", config.Name, err)
		}
		return nil
	}
	if err != nil {
		return err
	}
	info := existing.CachedInfo()
	config = info.Config
	config.MaxBytes, config.Replicas = cmp.Or(bytes, config.MaxBytes), cmp.Or(replicas, config.Replicas)
	if config.Discard == jetstream.DiscardNew && config.MaxBytes < info.Config.MaxBytes {
		// The server would meet a bound below the stream's size by dropping facts, with no
		// snapshot to stand in for them.
		const headroom = 64 << 20 // for what is stored in the meantime
		config.MaxBytes = min(max(config.MaxBytes, int64(info.State.Bytes)+headroom), info.Config.MaxBytes)
	}
	format := formats[Stream(config.Name)]
	if config.MaxBytes == info.Config.MaxBytes && config.Replicas == info.Config.Replicas && config.Metadata[formatKey] == format {
		return nil
	}
	// The server still reads the blocks of ticks that it compressed under the first layout.
	config.Compression, config.Metadata = jetstream.NoCompression, map[string]string{formatKey: format}
	return c.update(ctx, config)
}

func (c *Conn) update(ctx context.Context, config jetstream.StreamConfig) error {
	if _, err := c.js.UpdateStream(ctx, config); err != nil {
		return fmt.Errorf("change stream %s: %w", config.Name, err)
	}
	return nil
}

// stream looks a stream up. Its cached information is fresh.
func (c *Conn) stream(ctx context.Context, name Stream) (jetstream.Stream, error) {
	s, err := persist(ctx, c, func(ctx context.Context) (jetstream.Stream, error) { return c.js.Stream(ctx, string(name)) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil, fmt.Errorf("the broker has no %s until `hedge context` has run: %w", name, err)
	}
	if err == nil {
		switch s.CachedInfo().Config.Metadata[formatKey] {
		case "", "1", formats[name]:
		case restoring:
			err = errors.New("it is being restored; if `hedge restore` was interrupted, run it again")
		default:
			err = ErrNewerLog
		}
	}
	if err != nil {
		return nil, fmt.Errorf("stream %s: %w", name, err)
	}
	c.handles.Store(name, s)
	return s, nil
}

// handle is [Conn.stream] without the round trip, for calls that do not use the cached information.
func (c *Conn) handle(ctx context.Context, name Stream) (jetstream.Stream, error) {
	if s, known := c.handles.Load(name); known {
		return s.(jetstream.Stream), nil
	}
	return c.stream(ctx, name)
}

// Extent is what a stream holds.
type Extent struct {
	First, Last  uint64 // sequence numbers; First is Last+1 if it holds nothing
	Bytes, Limit int64
}

// Extent measures a stream.
func (c *Conn) Extent(ctx context.Context, stream Stream) (Extent, error) {
	s, err := c.stream(ctx, stream)
	if err != nil {
		return Extent{}, err
	}
	info := s.CachedInfo()
	return Extent{max(info.State.FirstSeq, 1), info.State.LastSeq, int64(info.State.Bytes), info.Config.MaxBytes}, nil
}

// Last returns the sequence number of a stream's newest event.
func (c *Conn) Last(ctx context.Context, stream Stream) (uint64, error) {
	extent, err := c.Extent(ctx, stream)
	return extent.Last, err
}
