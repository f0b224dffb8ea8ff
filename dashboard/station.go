package dashboard

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
)

// stationFrame is a frame with no more than one station's page shows: the open orders that stop there.
type stationFrame struct {
	frame
	Station string  `json:"station"`
	Places  []place `json:"places,omitzero"` // They are missing until the configuration is known.
	Key     string  `json:"key,omitempty"`   // Only the full token is told it.
}

// A station can neither take nor probe for the references that people and programs choose.
var pageReference = regexp.MustCompile(`^web-[0-9a-f]{12}$`)

// routeStations adds the routes that a station's key opens. They are private to the page.
func (l *Live) routeStations(api *http.ServeMux, access web.Access) {
	api.HandleFunc("GET /api/station", func(w http.ResponseWriter, r *http.Request) {
		f := l.stationFrame(web.Station(r))
		f.Key = access.KeyToHandOut(r)
		web.Answer(w, r, f)
	})
	api.HandleFunc("POST /api/station/call", l.callToStation)
	api.HandleFunc("POST /api/station/confirm", l.confirmAtStation)
}

func (l *Live) stationFrame(station string) stationFrame {
	l.mu.Lock()
	defer l.mu.Unlock()
	now, status := time.Now(), events.Status{Stopped: l.status.Stopped}
	for _, o := range l.status.Orders {
		if !o.Stage.Final() && slices.ContainsFunc(o.Asked.Itinerary(), func(s events.OrderStop) bool { return s.Visit == station }) {
			status.Orders = append(status.Orders, o)
		}
	}
	f := stationFrame{frame: newFrame(now.UnixMilli(), status, ""), Station: station}
	if err := l.problem(now); err != nil {
		f.Problem = err.Error()
	}
	if l.setting != nil {
		f.Places = l.setting.places
	}
	return f
}

// callToStation has a robot come, and perhaps take a load to another place. It waits at each stop until that is confirmed.
func (l *Live) callToStation(w http.ResponseWriter, r *http.Request) {
	call, ok := web.Read[struct {
		Reference string `json:"reference"`
		To        string `json:"to"`
	}](w, r)
	if !ok {
		return
	}
	if !pageReference.MatchString(call.Reference) {
		web.Refuse(w, http.StatusBadRequest, "a call's reference is web- and 12 hexadecimal digits")
		return
	}
	stops := []events.OrderStop{{Visit: web.Station(r), Confirm: true}}
	if call.To != "" {
		stops[0].Do = events.TaskLoad
		stops = append(stops, events.OrderStop{Visit: call.To, Do: events.TaskUnload, Confirm: true})
	}
	l.placeOrder(w, r, events.Order{Reference: call.Reference, Stops: stops})
}

// confirmAtStation names the stop to the context service, so it cannot confirm another that the robot has reached meanwhile.
func (l *Live) confirmAtStation(w http.ResponseWriter, r *http.Request) {
	at, ok := web.Read[struct {
		Order int `json:"order"`
		Stop  int `json:"stop"`
	}](w, r)
	if !ok {
		return
	}
	o, err := l.order(r, events.OrderQuery{Order: at.Order, Limit: 1})
	if err != nil {
		refuseFor(w, err)
		return
	}
	if stops := o.Asked.Itinerary(); o.Order != at.Order || at.Stop < 1 || at.Stop > len(stops) || stops[at.Stop-1].Visit != web.Station(r) {
		web.Refuse(w, http.StatusForbidden, fmt.Sprintf("stop %d of order %d is not at this station", at.Stop, at.Order))
		return
	}
	l.confirmOrder(w, r, o, at.Stop)
}
