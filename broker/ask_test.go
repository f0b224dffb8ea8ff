package broker_test

import (
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func TestAQuestionWhoseAnswerIsLostIsAskedAgain(t *testing.T) {
	t.Parallel()
	conn, asked := newLog(t, broker.Storage{}), 0
	_, err := conn.NATS().Subscribe(events.AskOrders.Subject("*"), func(m *nats.Msg) {
		if asked++; asked > 1 {
			_ = m.Respond([]byte("{}")) // Without an answer the test fails below.
		}
	})
	check(t, err)
	_, err = conn.Orders(t.Context(), events.OrderQuery{})
	check(t, err)
}
