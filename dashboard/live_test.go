package dashboard

import (
	"context"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
	"github.com/hedgefleet/hedge/replay"
)

func post(handler http.Handler, kind, body string) *httptest.ResponseRecorder {
	return call(handler, "POST", "/api/"+kind, strings.NewReader(body), "Content-Type", "application/json")
}

func TestBadRequestsNeverReachTheLog(t *testing.T) {
	handler := NewLive(replay.Describe).Handler(Access{})
	for _, body := range []string{``, `null`, `[]`, `{"robto": "a"}`, `{"robot": 1}`, `{} {}`, `{"robot": "` + strings.Repeat("a", web.MostRequestBytes) + `"}`} {
		if got := post(handler, "resume", body); got.Code != http.StatusBadRequest {
			t.Errorf("%.30s: status %d", body, got.Code)
		}
	}
	if got := post(handler, "resume", `{}`); got.Code != http.StatusServiceUnavailable {
		t.Errorf("without a broker: status %d", got.Code)
	}
}

// stalled is a browser that never reads its answer.
type stalled struct {
	*httptest.ResponseRecorder
	writing chan<- struct{}
	until   <-chan struct{}
}

func (s stalled) Write(data []byte) (int, error) {
	s.writing <- struct{}{}
	<-s.until
	return len(data), nil
}

func TestAStalledBrowserHoldsNothingUp(t *testing.T) {
	t.Parallel()
	handler := runLive(t, strings.Replace(yard, "[0.6, 2.4]}", `[0.6, 2.4], guarantee: ["G F at(self, far)", 'G F at(self, "`+markup+`")']}`, 1), 10*time.Millisecond).Handler(Access{})
	writing := make(chan struct{})
	for _, path := range []string{"frame", "fleet"} {
		go handler.ServeHTTP(stalled{httptest.NewRecorder(), writing, t.Context().Done()}, httptest.NewRequest("GET", "http://localhost/api/"+path, nil))
		<-writing
	}
	if got := post(handler, "order", `{"robot": "b", "visit": ["near"]}`); got.Code != http.StatusOK {
		t.Fatal(got.Body)
	}
	eventually(t, "the order is done", func() bool {
		f := getFrame(t, handler, "")
		return len(f.Orders) == 1 && f.Orders[0].Stage == events.Done
	})
	eventually(t, "a frame shows the game of the robot that patrols", func() bool {
		now := getFrame(t, handler, "robot=a").Mind.Now
		return now != nil && now.Game != nil
	})
}

func TestLiveOutlastsFaults(t *testing.T) {
	t.Parallel()
	for _, part := range []string{"broker", "context"} {
		t.Run(part, func(t *testing.T) {
			t.Parallel()
			// Simulated time creeps until the dashboard is ready, and stands still in the fault until that has been seen.
			ready, begin := context.WithCancel(t.Context())
			down, fail := context.WithCancel(t.Context())
			seen, heal := context.WithCancel(t.Context())
			defer fail()
			handler := runPaced(t, yard+"simulation: {faults: [{at: 30, kill: "+part+", for: 1}]}", func(seconds float64) {
				switch {
				case seconds > 30.5:
					fail()
					<-seen.Done()
					time.Sleep(10 * time.Millisecond)
				case ready.Err() == nil:
					time.Sleep(200 * time.Millisecond)
				}
			}).Handler(Access{})
			begin()
			eventually(t, "the frame admits to being old", func() bool { return down.Err() != nil && getFrame(t, handler, "").Problem != "" })
			heal()
			eventually(t, "the frame is current", func() bool { return getFrame(t, handler, "").Problem == "" })
			if got := post(handler, "switch", `{"signal": "alarm", "on": true}`); got.Code != http.StatusOK {
				t.Fatal(got.Body)
			}
			eventually(t, "the signal is on and noted", func() bool {
				f := getFrame(t, handler, "")
				return slices.Equal(f.Signals, []string{"alarm"}) && slices.ContainsFunc(f.Notes, func(n note) bool { return n.Type == "switch" })
			})
		})
	}
}
