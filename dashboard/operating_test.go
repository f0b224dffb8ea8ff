package dashboard

import (
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/site"
)

func TestStationsAreNamedAtAnyZoom(t *testing.T) {
	page := browser.Open(t, serveOn(t, anyPort, still(t, "version: 1\nsite: {size: [60, 30]}\nrobots: {a: {start: [1, 1]}}", func(l *site.Layout) {
		for i := range 11 {
			l.Regions = append(l.Regions, site.Region{Name: "station " + string(rune('a'+i)), Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 25 + float64(i), Y: 15}, Radius: 0.3}}})
		}
	})).URL)
	page.Until("floor.drawn")
	for _, zoom := range []string{"0.01", "0.2", "1", "4"} {
		named := browser.Evaluate[int](page, `{
			const [names, pen] = [new Set(), Object.create(floor.pen, {label: {value: (name) => names.add(name)}, widthOf: {value: (name) => floor.pen.widthOf(name)}, write: {value() {}}})];
			floor.fit(), floor.zoom(`+zoom+`), floor.ground.draw(pen);
			return names.size }`)
		if named != 11 {
			t.Errorf("at a zoom of %s, %d of 11 stations are named", zoom, named)
		}
	}
}

func TestABacklogHidesNoOrderThatHasBegun(t *testing.T) {
	orders := slices.Repeat([]events.OrderStatus{{Progress: events.Progress{Stage: events.Queued}}}, 2*mostOrders)
	orders[mostOrders+7].Stage = events.Arrived
	if f := newFrame(0, events.Status{Orders: orders}, ""); f.Open != len(orders) || len(f.Orders) != mostOrders+1 || f.Orders[mostOrders].Stage != events.Arrived {
		t.Errorf("the frame lists %d of %d", len(f.Orders), f.Open)
	}
}
