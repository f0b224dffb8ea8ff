package service

import (
	"context"
	"log/slog"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Foresee returns what would follow from a fact if it were stored now. It only reads the log, so
// an operator's connection will do.
func Foresee(ctx context.Context, conn *broker.Conn, fact events.Event) ([]events.Event, error) {
	s, err := load(ctx, conn, Options{Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	fact.Seq = s.read + 1
	return s.fold.Apply(fact), nil
}
