package fold

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// Orders lists the open and the remembered orders that a query picks.
func (f *Fold) Orders(q events.OrderQuery) events.OrderPage {
	const mostStops = 3 * events.MostStops // These keep a page under a megabyte.
	var picked []*order
	candidates := [][]*order{f.state.Ended, f.state.Orders}
	if o := f.references[q.Reference]; o != nil {
		candidates = [][]*order{{o}}
	} else if q.Reference != "" {
		candidates = nil
	}
	for _, list := range candidates {
		for _, o := range list {
			if o.Order > q.After && cmp.Or(q.Order, o.Order) == o.Order && cmp.Or(q.Robot, o.Robot) == o.Robot &&
				cmp.Or(q.Stage, o.Stage) == o.Stage && (!q.Open || !o.Stage.Final()) {
				picked = append(picked, o)
			}
		}
	}
	slices.SortFunc(picked, func(a, b *order) int { return cmp.Compare(a.Order, b.Order) })
	page, stops := events.OrderPage{Orders: []events.OrderStatus{}, Seq: f.state.Seq}, 0
	for i, o := range picked {
		if i > 0 && (i == q.Limit || i == events.MostListed || stops+len(o.stops) > mostStops) {
			page.Next = picked[i-1].Order
			break
		}
		page.Orders, stops = append(page.Orders, o.OrderStatus), stops+len(o.stops)
	}
	return page
}
