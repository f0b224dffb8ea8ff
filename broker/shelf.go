package broker

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/parts"
)

// The shelf keeps what must outlast trimming: snapshots and past configurations. Each is one event
// in gzipped JSON under a name. A large one goes on in NAME_1, NAME_2 and so on, which are stored first.
const (
	shelf Stream = "HEDGE_SNAPSHOTS"

	shelfPrefix  = "hedge.snapshot."
	allShelved   = shelfPrefix + "*"
	piecesHeader = "Hedge-Pieces"
	pieceSize    = 4 << 20
)

// ErrDamaged means that a snapshot is there, and cannot be read.
var ErrDamaged = errors.New("is damaged")

func pieceSubject(name string, i int) string {
	if i > 0 {
		name += "_" + strconv.Itoa(i)
	}
	return shelfPrefix + name
}

func (c *Conn) shelve(ctx context.Context, name string, e events.Event) error {
	text, err := e.MarshalJSON()
	if err != nil {
		return err
	}
	pieces := slices.Collect(slices.Chunk(parts.Pack(text), pieceSize))
	for i, piece := range slices.Backward(pieces) {
		msg := &nats.Msg{Subject: pieceSubject(name, i), Data: piece, Header: nats.Header{piecesHeader: {strconv.Itoa(len(pieces))}}}
		if _, err := c.js.PublishMsg(ctx, msg); err != nil {
			return err
		}
	}
	return nil
}

// shelved reads an event back. The error matches [ErrDamaged] unless the broker failed to answer.
func (c *Conn) shelved(ctx context.Context, name string) (e events.Event, err error) {
	var packed []byte
	for i, pieces := 0, 1; i < pieces; i++ {
		msg, err := c.lastMessage(ctx, shelf, pieceSubject(name, i))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return e, fmt.Errorf("%w: %w", ErrDamaged, err)
		} else if err != nil {
			return e, fmt.Errorf("cannot be read: %w", err)
		}
		packed = append(packed, msg.Data...)
		pieces, _ = strconv.Atoi(msg.Header.Get(piecesHeader))
	}
	text, err := parts.Unpack(packed)
	if err == nil {
		err = e.UnmarshalJSON(text)
	}
	if err != nil {
		return e, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return e, nil
}

// shelfSubjects lists the subject of every piece.
func (c *Conn) shelfSubjects(ctx context.Context) ([]string, error) {
	return persist(ctx, c, func(ctx context.Context) ([]string, error) {
		stream, err := c.js.Stream(ctx, string(shelf))
		if err != nil {
			return nil, err
		}
		info, err := stream.Info(ctx, jetstream.WithSubjectFilter(allShelved))
		if err != nil {
			return nil, err
		}
		return slices.Sorted(maps.Keys(info.State.Subjects)), nil
	})
}

func shelfName(subject string) string {
	name, _, _ := strings.Cut(events.Sender(subject), "_")
	return name
}

// shelfNumbers lists in order the numbers N for which something is shelved as prefix followed by N.
func (c *Conn) shelfNumbers(ctx context.Context, prefix string) (list []uint64, err error) {
	subjects, err := c.shelfSubjects(ctx)
	if err != nil {
		return nil, fmt.Errorf("list the snapshots: %w", err)
	}
	for _, subject := range subjects {
		digits, found := strings.CutPrefix(shelfName(subject), prefix)
		if n, err := strconv.ParseUint(digits, 10, 64); found && err == nil {
			list = append(list, n)
		}
	}
	slices.Sort(list)
	return slices.Compact(list), nil
}

func numbered(prefix string, n uint64) string { return prefix + strconv.FormatUint(n, 10) }

func (c *Conn) unshelve(ctx context.Context, prefix string, numbers []uint64) error {
	if len(numbers) == 0 {
		return nil
	}
	subjects, err := c.shelfSubjects(ctx)
	for _, subject := range subjects {
		if err == nil && slices.ContainsFunc(numbers, func(n uint64) bool { return numbered(prefix, n) == shelfName(subject) }) {
			err = c.purge(ctx, shelf, jetstream.WithPurgeSubject(subject))
		}
	}
	return err
}
