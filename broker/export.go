package broker

import (
	"context"
	"io"
	"iter"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

// Export writes the log as it stands to a log file: the facts in their order, with each
// robot's ticks among them by time.
func (c *Conn) Export(ctx context.Context, w io.Writer) error {
	file := events.NewWriter(w)
	nextTicks, stop := iter.Pull2(c.Read(ctx, Ticks, 1))
	defer stop()
	ticks, ticksErr, more := nextTicks() // before the facts' end is fixed, so that no tick outruns its facts
	writeTicks := func(due func() bool) error {
		for ; more && ticksErr == nil && due(); ticks, ticksErr, more = nextTicks() {
			if err := file.Write(ticks); err != nil {
				return err
			}
		}
		return ticksErr
	}
	configs := map[uuid.UUID]bool{}
	for fact, err := range c.Read(ctx, Facts, 1) {
		if err != nil {
			return err
		}
		if err := writeTicks(func() bool {
			batch, ok := ticks.Data.(events.Ticks)
			return !ok || configs[batch.Config] && ticks.Time.Before(fact.Time)
		}); err != nil {
			return err
		}
		if _, ok := fact.Data.(events.Configured); ok {
			configs[fact.ID] = true
		}
		if err := file.Write(fact); err != nil {
			return err
		}
	}
	if err := writeTicks(func() bool { return true }); err != nil {
		return err
	}
	return file.Close()
}
