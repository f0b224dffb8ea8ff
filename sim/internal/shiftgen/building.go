package shiftgen

import (
	"fmt"
	"strings"
)

// A level is a grid of square cells, each a room or a crossing of one-lane corridors. Lengths are in metres.
const (
	pitch = 3.0
	wall  = 0.1  // half a wall's thickness
	inset = 0.85 // from a room's middle to its spots, along each axis
	cabin = 1.4
)

// spot is a place on a level.
type spot struct {
	level string // empty on a site with one level
	x, y  float64
	room  int
}

func (s spot) String() string { return fmt.Sprintf("%.2f, %.2f", s.x, s.y) }

// on is the key that puts something on the spot's level.
func (s spot) on() string {
	if s.level == "" {
		return ""
	}
	return ", level: " + s.level
}

func (s spot) box(halfX, halfY float64) string {
	return fmt.Sprintf("[%.2f, %.2f, %.2f, %.2f]", s.x-halfX, s.y-halfY, s.x+halfX, s.y+halfY)
}

func (s spot) moved(x, y float64) spot { return spot{s.level, s.x + x, s.y + y, s.room} }

// building is what the rest of a shift needs to know of its site.
type building struct {
	rooms    []spot // their middles
	spots    []spot // The corners of rooms that are not yet in use, shuffled.
	doorways []spot
	oneWay   []string // Each is a region on a doorway that closes a loop.
	doors    []string
	jammable []string
}

// build writes the site, its doors and its lift.
func (g *generator) build() {
	if g.line("site:"); g.chance(3) {
		g.line("  levels:")
		for _, level := range []string{"ground", "upper"} {
			g.line("    %s: {%s}", level, g.level(level, 2, 1))
		}
		g.line("lifts:\n  lift: {rect: %s, levels: [ground, upper], seconds: %d}", spot{x: 2*pitch + cabin/2, y: pitch / 2}.box(cabin/2, cabin/2), 2+g.IntN(4))
		g.jammable = append(g.jammable, "lift")
	} else {
		g.line("  {%s}", g.level("", 2+g.IntN(2), 2))
	}
	g.line("doors:")
	for i, door := range g.doors {
		g.line("  d%d: %s", i, door)
		g.jammable = append(g.jammable, fmt.Sprint("d", i))
	}
	g.Shuffle(len(g.spots), func(i, j int) { g.spots[i], g.spots[j] = g.spots[j], g.spots[i] })
}

// level returns the keys of one level. A named one has a lift's cabin at its right.
func (g *generator) level(name string, columns, rows int) string {
	var walls []string
	width, crossing := float64(columns)*pitch, -1
	if rows > 1 && columns > 2 {
		crossing = g.IntN(columns * rows)
	}
	middle := func(cell int) spot {
		return spot{name, (float64(cell%columns) + 0.5) * pitch, (float64(cell/columns) + 0.5) * pitch, len(g.rooms)}
	}
	for cell := range columns * rows {
		c := middle(cell)
		for _, corner := range [][2]float64{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}} {
			if cell == crossing {
				walls = append(walls, c.moved(corner[0], corner[1]).box(0.5, 0.5))
			} else {
				g.spots = append(g.spots, c.moved(inset*corner[0], inset*corner[1]))
			}
		}
		if cell != crossing {
			g.rooms = append(g.rooms, c)
		}
	}
	part := g.Perm(columns * rows) // Cells that are joined have the same number.
	for _, link := range g.Perm(2 * columns * rows) {
		from, to, x, y := link/2, link/2+1, 1.0, 0.0
		if link%2 == 1 {
			to, x, y = from+columns, 0, 1
		}
		if to >= columns*rows || x == 1 && to%columns == 0 {
			continue
		}
		at, loop := middle(from).moved(x*pitch/2, y*pitch/2), part[from] == part[to]
		piece := func(offset, half float64) string {
			return at.moved(y*offset, x*offset).box(x*wall+y*half, y*wall+x*half)
		}
		if loop && g.chance(3) {
			walls = append(walls, piece(0, pitch/2))
			continue
		}
		for i, old := 0, part[to]; i < len(part); i++ {
			if part[i] == old {
				part[i] = part[from]
			}
		}
		half := pick(g, 0.36, 0.45, 0.7)
		walls = append(walls, piece((pitch/2+half)/2, (pitch/2-half)/2), piece(-(pitch/2+half)/2, (pitch/2-half)/2))
		g.doorways = append(g.doorways, at)
		if g.chance(4) {
			g.doors = append(g.doors, fmt.Sprintf("{line: %s, seconds: %d%s}", at.box(y*half, x*half), 1+g.IntN(3), at.on()))
		} else if loop {
			g.oneWay = append(g.oneWay, fmt.Sprintf("{rect: %s, direction: %.4f}", at.box(x*0.3+y*half, y*0.3+x*half), 1.5708*y))
		}
	}
	if name != "" {
		const half = (pitch - cabin) / 4
		walls = append(walls, spot{x: width + cabin/2, y: half}.box(cabin/2, half), spot{x: width + cabin/2, y: pitch - half}.box(cabin/2, half))
		width += cabin
	}
	return fmt.Sprintf("size: [%g, %g], walls: [%s]", width, float64(rows)*pitch, strings.Join(walls, ", "))
}

// take uses up a spot.
func (b *building) take() spot {
	s := b.spots[0]
	b.spots = b.spots[1:]
	return s
}
