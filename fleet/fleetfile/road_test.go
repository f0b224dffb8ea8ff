package fleetfile_test

import (
	"strings"
	"testing"
)

func TestWhatDoesNotBelongOnARoadIsRefused(t *testing.T) {
	const road = `version: 1
site: {road: {lanes: 2, lane_width: 3.5, length: 500}}
visitors: {van: {model: car, speed: 30}}
robots:
  ego: {model: car, start: [5, 0, 1.57], cruise: 20, guarantee: "G F gap(lane2)"}
`
	parse(t, road)
	for _, c := range []struct{ from, to, want string }{
		{"robots:", "robots:\n  tb: {start: [1, 9]}", "tb is not a car"},
		{"model: car, speed", "radius: 1, speed", "van is not a car"},
		{"road: {lanes: 2, lane_width: 3.5, length: 500}", "size: [9, 9]", "a car needs a road"},
		{"lanes: 2", "lanes: 2000000000", "from 1 to 8"},
		{"length: 500", "length: 1e9", "m long"},
		{"robots:", "regions: {a: {rect: [0, 0, 1, 1]}}\nrobots:", "beside its lanes"},
		{"ego:", "traffic:", "stands for all the other cars"},
		{", cruise: 20", "", "needs a cruising speed"},
		{"cruise: 20", "cruise: 120", "out of range"},
		{"[5, 0, 1.57]", "[5, 0]", "does not face along the road"},
		{"[5, 0, 1.57]", "[6.5, 0, 1.57]", "starts off the road"},
		{"gap(lane2)", "gap(lane3)", `no lane "lane3"`},
		{"gap(lane2)", "gaps(lane2)", "not something that a car can observe"},
		{"robots:", "simulation: {orders: [{visit: lane2}]}\nrobots:", "cars take no orders"},
	} {
		refused(t, strings.Replace(road, c.from, c.to, 1), c.want)
	}
}
