package rmf

import (
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

type vertex struct {
	at         site.Point
	name       string
	parameters *tree.Node
}

func (r *reader) level(e tree.Entry, f frame) Level {
	l := Level{Name: e.Key.Text, Elevation: r.number(get(e.Value, "elevation"))}
	vertices := r.vertices(e.Value, f)
	for _, v := range vertices {
		place := Place{Name: v.name, At: v.at, Charger: isTrue(parameter(v.parameters, "is_charger")), Parking: isTrue(parameter(v.parameters, "is_parking_spot"))}
		if place.Name != "" {
			l.Places = append(l.Places, place)
		}
		r.ignore("chargers and parking spots without a name", place.Name == "" && (place.Charger || place.Parking))
		r.ignore("mutex groups; use exclusive regions", text(parameter(v.parameters, "mutex")) != "")
		r.ignore("docking manoeuvres", text(parameter(v.parameters, "dock_name")) != "")
		r.ignore("dispensers and ingestors; use stops that load and unload",
			text(parameter(v.parameters, "pickup_dispenser"))+text(parameter(v.parameters, "dropoff_ingestor")) != "")
	}
	for _, n := range r.items(get(e.Value, "walls")) {
		wall, _ := r.segment(n, vertices)
		l.Walls = append(l.Walls, wall)
	}
	for _, n := range r.items(get(e.Value, "doors")) {
		line, parameters := r.segment(n, vertices)
		door := Door{Name: text(parameter(parameters, "name")), Segment: line, Manual: text(parameter(parameters, "plugin")) == "none"}
		l.Doors = append(l.Doors, door)
		r.ignore("doors that nothing can open", door.Manual)
	}
	for _, n := range r.items(get(e.Value, "lanes")) {
		lane, parameters := r.segment(n, vertices)
		l.lanes = append(l.lanes, lane)
		r.ignore("lanes' directions; use regions with a direction", !isTrue(parameter(parameters, "bidirectional")))
		r.ignore("lanes' speed limits; use regions with a speed", r.number(parameter(parameters, "speed_limit")) > 0)
		r.ignore("mutex groups; use exclusive regions", text(parameter(parameters, "mutex")) != "")
	}
	for range r.items(get(e.Value, "models")) {
		r.ignore("furniture, which has no size in the file; lidars see it", true)
	}
	l.floors, l.holes = r.polygons(get(e.Value, "floors"), vertices), r.polygons(get(e.Value, "holes"), vertices)
	return l
}

func (r *reader) vertices(level *tree.Node, f frame) []vertex {
	var vertices []vertex
	for _, n := range r.items(get(level, "vertices")) {
		parts := r.tuple(n, "[x, y, z, name]", 2, 5)
		vertices = append(vertices, vertex{f.point(r.point(parts[0], parts[1])), text(parts[3]), parts[4]})
	}
	return vertices
}

// corner returns the vertex that an index names.
func (r *reader) corner(n *tree.Node, vertices []vertex) site.Point {
	i := r.number(n)
	if 0 <= i && i < float64(len(vertices)) && i == math.Trunc(i) {
		return vertices[int(i)].at
	}
	if n != nil {
		r.fail(n.Error(fmt.Sprintf("there is no vertex %.40s: the level has %d, counted from 0", n.Text, len(vertices)), resave))
	}
	return site.Point{}
}

func (r *reader) segment(n *tree.Node, vertices []vertex) (line Segment, parameters *tree.Node) {
	parts := r.tuple(n, "[from, to, parameters]", 2, 3)
	return Segment{r.corner(parts[0], vertices), r.corner(parts[1], vertices)}, parts[2]
}

// polygons leaves out those with no inside, which the editor saves if one is begun and given up.
func (r *reader) polygons(list *tree.Node, vertices []vertex) [][]site.Point {
	var polygons [][]site.Point
	for _, n := range r.items(list) {
		var corners []site.Point
		for _, index := range r.items(get(n, "vertices")) {
			corners = append(corners, r.corner(index, vertices))
		}
		if len(corners) >= 3 {
			polygons = append(polygons, corners)
		}
	}
	return polygons
}
