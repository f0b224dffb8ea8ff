package dashboard

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
)

const (
	askEvery    = 250 * time.Millisecond // for the fleet's status
	statusLife  = 2 * time.Second
	redialAfter = 500 * time.Millisecond
	factsBack   = 2000 // read on connecting, for the first notes
)

var (
	errNotYet   = errors.New("the fleet has not been heard yet")
	errNoBroker = errors.New("the broker cannot be reached")
)

// Live watches a running fleet, and passes operators' requests on to it. It is safe for
// concurrent use.
type Live struct {
	describe Describe
	streams  atomic.Int32 // that are open

	mu       sync.Mutex
	conn     *broker.Conn // nil while there is none
	trouble  error        // why there is no newer status, if that is known
	setting  *setting
	status   events.Status
	statusAt time.Time
	notes    []note
	heard    hearing
	awaited  map[uuid.UUID]chan<- events.Payload // by the id of a request
}

// NewLive returns a dashboard that has nothing to show until [Live.Run] is called.
func NewLive(describe Describe) *Live {
	return &Live{describe: describe, trouble: errNotYet, heard: newHearing(), awaited: map[uuid.UUID]chan<- events.Payload{}}
}

// Run watches the fleet until the context ends. It calls dial for an operator's connection,
// and again for as long as that fails and whenever the connection has been lost.
func (l *Live) Run(ctx context.Context, dial func() (*broker.Conn, error)) {
	for ctx.Err() == nil {
		conn, err := dial()
		if err == nil {
			err = l.watch(ctx, conn)
			conn.Close()
		}
		l.update(func() { l.conn, l.trouble = nil, err })
		select {
		case <-ctx.Done():
		case <-time.After(redialAfter):
		}
	}
}

// Ready says why what the dashboard shows is out of date, if it is.
func (l *Live) Ready() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.problem(time.Now())
}

// Handler serves the page and its API.
func (l *Live) Handler(access Access) http.Handler {
	api := http.NewServeMux()
	api.HandleFunc("GET /api/frame", func(w http.ResponseWriter, r *http.Request) {
		web.Answer(w, r, l.frame(r.FormValue("robot")))
	})
	api.HandleFunc("GET /api/fleet", func(w http.ResponseWriter, r *http.Request) {
		l.mu.Lock()
		s := l.setting
		l.mu.Unlock()
		answerSetting(w, r, s)
	})
	accept[events.Order](api, l)
	accept[events.Cancel](api, l)
	accept[events.Stop](api, l)
	accept[events.Resume](api, l)
	accept[events.Switch](api, l)
	accept[events.Confirm](api, l)
	accept[events.Retire](api, l)
	accept[events.Charge](api, l)
	accept[events.Acknowledge](api, l)
	l.routeOrders(api)
	l.routeStations(api, web.Access(access))
	api.HandleFunc("GET /api/events", l.streamEvents)
	api.HandleFunc("GET /api/openapi.json", answerOpenAPI)
	return web.Serve(api, web.Access(access))
}

func (l *Live) update(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change()
}

func (l *Live) problem(now time.Time) error {
	switch {
	case l.conn != nil && !l.conn.NATS().IsConnected():
		return errNoBroker
	case l.trouble == nil && now.Sub(l.statusAt) > statusLife:
		return broker.ErrNoService
	}
	return l.trouble
}

func (l *Live) frame(chosen string) frame {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	f := newFrame(now.UnixMilli(), l.status, chosen)
	if err := l.problem(now); err != nil {
		f.Problem = err.Error()
	}
	if l.setting != nil {
		f.Fleet = l.setting.ID
	}
	f.Notes = list(l.notes)
	l.heard.fill(&f, now)
	if l.setting.hasRobot(chosen) {
		f.Mind = newMind(chosen, l.heard.thoughts[chosen], f.Time)
	}
	return f
}

// watch uses one connection until it fails. Starting afresh on the next one means that
// nothing is assumed about a broker that has come back, perhaps with another log.
func (l *Live) watch(ctx context.Context, conn *broker.Conn) error {
	for subject, hear := range map[string]func(*setting, *nats.Msg, time.Time){
		events.AllStates: l.heard.state, events.AllSightings: l.heard.sighting, events.AllDecisions: l.heard.decision,
	} {
		if _, err := conn.NATS().Subscribe(subject, func(msg *nats.Msg) {
			l.update(func() { hear(l.setting, msg, time.Now()) })
		}); err != nil {
			return err
		}
	}
	l.update(func() { l.conn = conn })
	reconfigured := make(chan struct{}, 1)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return l.followFacts(ctx, conn, reconfigured) })
	group.Go(func() error { return l.askStatus(ctx, conn, reconfigured) })
	return group.Wait()
}

// followFacts keeps the notes, and tells of each new configuration.
func (l *Live) followFacts(ctx context.Context, conn *broker.Conn, reconfigured chan<- struct{}) error {
	last, err := conn.Last(ctx, broker.Facts)
	if err != nil {
		return err
	}
	l.update(func() { l.notes = nil })
	for e, err := range conn.Follow(ctx, broker.Facts, last-min(last, factsBack)) {
		if err != nil {
			return err
		}
		if _, ok := e.Data.(events.Configured); ok {
			select {
			case reconfigured <- struct{}{}:
			default:
			}
		}
		if e.Derived() {
			l.update(func() { l.deliver(e) })
		}
		if n, ok := l.describe.note(e, e.Time.UnixMilli()); ok && e.Permitted() {
			l.update(func() { l.notes = latest(append(l.notes, n), mostNotes) })
		}
	}
	return nil
}

func (l *Live) askStatus(ctx context.Context, conn *broker.Conn, reconfigured <-chan struct{}) error {
	ticker := time.NewTicker(askEvery)
	defer ticker.Stop()
	// The service may answer before it has read a new configuration, so ask a few times.
	const configAsks = 4
	for asks := 1; ; {
		status, err := conn.Status(ctx)
		if err == nil && asks > 0 {
			if err = l.askSetting(ctx, conn); err == nil {
				asks--
			}
		}
		if !conn.NATS().IsConnected() || conn.NATS().Stats().Reconnects > 0 {
			return cmp.Or(ctx.Err(), errNoBroker)
		}
		l.update(func() {
			if l.trouble = err; err == nil {
				l.status, l.statusAt = status, time.Now()
			}
		})
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-reconfigured:
			asks = configAsks
		case <-ticker.C:
		}
	}
}

func (l *Live) askSetting(ctx context.Context, conn *broker.Conn) error {
	configured, err := conn.Configured(ctx)
	if err != nil {
		return err
	}
	s, err := newSetting(configured)
	if err == nil {
		l.update(func() { l.setting = s })
	}
	return err
}
