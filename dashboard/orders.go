package dashboard

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
)

// ordersPerPage is how many a list has unless it is asked for another number.
const ordersPerPage = 100

var errNoOrder = errors.New("there is no such order; only the latest 10,000 to end are remembered")

// routeOrders adds the routes for programs that place orders. Unlike the plain requests, each
// answers with what has come of it.
func (l *Live) routeOrders(api *http.ServeMux) {
	api.HandleFunc("POST /api/orders", func(w http.ResponseWriter, r *http.Request) {
		if asked, ok := web.Read[events.Order](w, r); ok {
			l.placeOrder(w, r, asked)
		}
	})
	api.HandleFunc("GET /api/orders", l.listOrders)
	api.HandleFunc("GET /api/orders/{reference}", func(w http.ResponseWriter, r *http.Request) {
		if o, ok := l.lookUp(w, r); ok {
			web.Answer(w, r, o)
		}
	})
	api.HandleFunc("POST /api/orders/{reference}/confirm", func(w http.ResponseWriter, r *http.Request) {
		body, ok := readOptional[struct {
			Stop int `json:"stop"`
		}](w, r)
		if !ok {
			return
		}
		if o, ok := l.lookUp(w, r); ok {
			l.confirmOrder(w, r, o, body.Stop)
		}
	})
	api.HandleFunc("POST /api/orders/{reference}/cancel", func(w http.ResponseWriter, r *http.Request) {
		if _, ok := readOptional[struct{}](w, r); !ok {
			return
		}
		if o, ok := l.lookUp(w, r); ok && o.Stage == events.Cancelled {
			web.Answer(w, r, o)
		} else if ok {
			l.amendOrder(w, r, o.Order, events.Cancel{Order: o.Order})
		}
	})
}

func (l *Live) placeOrder(w http.ResponseWriter, r *http.Request, asked events.Order) {
	// Asking first keeps repeats out of the log, and stores nothing while no service could answer.
	if first, err := l.order(r, events.OrderQuery{Reference: asked.Reference, Limit: 1}); err == nil && asked.Reference != "" {
		answerRepeat(w, r, first, asked)
		return
	} else if err != nil && !errors.Is(err, errNoOrder) {
		refuseFor(w, err)
		return
	}
	result, err := l.settle(r.Context(), asked)
	if err != nil {
		refuseFor(w, err)
		return
	}
	switch result := result.(type) {
	case events.Progress:
		if result.Stage == events.Refused {
			web.Refuse(w, http.StatusUnprocessableEntity, result.Reason)
			return
		}
		placed, err := l.order(r, events.OrderQuery{Order: result.Order})
		if err != nil {
			placed = events.OrderStatus{Progress: result, Asked: asked}
		}
		w.Header().Set("Location", "/api/orders/"+url.PathEscape(nameOf(placed)))
		web.AnswerWith(w, r, http.StatusCreated, placed)
	default: // Another request has brought the same reference meanwhile, or this one is too large.
		first, err := l.order(r, events.OrderQuery{Reference: asked.Reference, Limit: 1})
		if alarm, rejected := result.(events.Alarm); rejected && (asked.Reference == "" || errors.Is(err, errNoOrder)) {
			web.Refuse(w, http.StatusUnprocessableEntity, alarm.Text)
		} else if err != nil {
			refuseFor(w, err)
		} else {
			answerRepeat(w, r, first, asked)
		}
	}
}

func answerRepeat(w http.ResponseWriter, r *http.Request, first events.OrderStatus, asked events.Order) {
	if !first.Asked.Equal(asked) {
		web.Refuse(w, http.StatusConflict, fmt.Sprintf("%s is the reference of order %d, which asks for something else; choose another", asked.Reference, first.Order))
		return
	}
	web.Answer(w, r, first)
}

// nameOf is how a path names an order: by its reference or else, as none begins so, by ~ and its number.
func nameOf(o events.OrderStatus) string {
	if o.Reference != "" {
		return o.Reference
	}
	return "~" + strconv.Itoa(o.Order)
}

func (l *Live) lookUp(w http.ResponseWriter, r *http.Request) (events.OrderStatus, bool) {
	query := events.OrderQuery{Reference: r.PathValue("reference")}
	if number, err := strconv.Atoi(query.Reference[1:]); query.Reference[0] == '~' && err == nil && number > 0 {
		query = events.OrderQuery{Order: number}
	}
	o, err := l.order(r, query)
	if err != nil {
		refuseFor(w, err)
	}
	return o, err == nil
}

// confirmOrder is safe to repeat if it names the stop, even once the order is done.
func (l *Live) confirmOrder(w http.ResponseWriter, r *http.Request, o events.OrderStatus, stop int) {
	if o.Stage == events.Done && stop > 0 {
		web.Answer(w, r, o)
		return
	}
	l.amendOrder(w, r, o.Order, events.Confirm{Order: o.Order, Stop: stop})
}

// amendOrder makes a request about an order, and answers with the order as it then stands.
func (l *Live) amendOrder(w http.ResponseWriter, r *http.Request, order int, request events.Payload) {
	result, err := l.settle(r.Context(), request)
	if alarm, ok := result.(events.Alarm); ok && alarm.Kind == events.AlarmRejected {
		web.Refuse(w, http.StatusConflict, alarm.Text)
		return
	}
	var o events.OrderStatus
	if err == nil {
		o, err = l.order(r, events.OrderQuery{Order: order})
	}
	if err != nil {
		refuseFor(w, err)
		return
	}
	web.Answer(w, r, o)
}

func (l *Live) listOrders(w http.ResponseWriter, r *http.Request) {
	query, err := parseQuery(r.URL.Query())
	if err != nil {
		web.Refuse(w, http.StatusBadRequest, err.Error())
		return
	}
	page, err := l.orders(r, query)
	if err != nil {
		refuseFor(w, err)
		return
	}
	web.Answer(w, r, page)
}

func parseQuery(values url.Values) (q events.OrderQuery, err error) {
	q.Limit = ordersPerPage
	for key := range values {
		value, sound := values.Get(key), true
		switch key {
		case "robot":
			q.Robot = value
		case "stage":
			q.Stage = events.Stage(value)
			sound = q.Stage.Final() || slices.Contains([]events.Stage{events.Queued, events.Underway, events.Arrived}, q.Stage)
		case "open":
			q.Open, sound = true, value == "true"
		case "after":
			q.After, err = strconv.Atoi(value)
		case "limit":
			q.Limit, err = strconv.Atoi(value)
			sound = q.Limit >= 1 && q.Limit <= events.MostListed
		default:
			sound = false
		}
		if err != nil || !sound {
			return q, fmt.Errorf("%.40s=%.40s makes no sense; give robot, stage, open=true, after, or a limit from 1 to %d", key, value, events.MostListed)
		}
	}
	return q, nil
}

func (l *Live) orders(r *http.Request, query events.OrderQuery) (events.OrderPage, error) {
	conn, err := l.connection()
	if err != nil {
		return events.OrderPage{}, err
	}
	return conn.Orders(r.Context(), query)
}

func (l *Live) order(r *http.Request, query events.OrderQuery) (events.OrderStatus, error) {
	page, err := l.orders(r, query)
	switch {
	case err != nil:
		return events.OrderStatus{}, err
	case len(page.Orders) == 0:
		return events.OrderStatus{}, errNoOrder
	}
	return page.Orders[0], nil
}

func refuseFor(w http.ResponseWriter, err error) {
	if errors.Is(err, errNoOrder) {
		web.Refuse(w, http.StatusNotFound, err.Error())
		return
	}
	w.Header().Set("Retry-After", "1")
	web.Refuse(w, http.StatusServiceUnavailable, err.Error()+"; try again, which with a reference is safe")
}
