package floorgen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// The floor is drawn in decimetres, on a lattice of places that are rooms or bare junctions.
const (
	columns, rows = 3, 2
	pitch         = 36
	border        = 26 // leaves room for dead ends that point outwards
	width, height = 2*border + (columns-1)*pitch, 2*border + (rows-1)*pitch
)

type point struct{ x, y int }

func (p point) plus(d point, n int) point { return point{p.x + n*d.x, p.y + n*d.y} }

func (p point) String() string { return fmt.Sprintf("%.1f, %.1f", float64(p.x)/10, float64(p.y)/10) }

type floor struct {
	*rand.Rand
	free    [height][width]bool
	spots   []point // where a robot may start or be sent
	regions []string
}

// Fleet returns the fleet file for a seed, with 2 cm of noise and 100 ms of latency.
func Fleet(seed uint64) string {
	f := &floor{Rand: rand.New(rand.NewPCG(seed, 1))}
	hall := f.IntN(columns * rows)
	for i := range columns * rows {
		f.place(i, i == hall)
	}
	f.join()
	f.Shuffle(len(f.spots), func(i, j int) { f.spots[i], f.spots[j] = f.spots[j], f.spots[i] })
	robots := min(3+f.IntN(4), len(f.spots))
	for _, i := range f.Perm(len(f.spots))[:min(len(f.spots), 2+f.IntN(3))] { // few, so that they are shared
		f.regions = append(f.regions, fmt.Sprintf("{circle: [%v, 0.25], exclusive: %t}", f.spots[i], f.IntN(3) == 0))
	}

	var file strings.Builder
	fmt.Fprintf(&file, "version: 1\nsite:\n  size: [%v]\n  walls: [%s]\nregions:\n", point{width, height}, strings.Join(f.walls(), ", "))
	for i, region := range f.regions {
		fmt.Fprintf(&file, "  g%d: %s\n", i, region)
	}
	file.WriteString("robots:\n")
	for i, start := range f.spots[:robots] {
		fmt.Fprintf(&file, "  r%d: {start: [%v, %.2f]}\n", i, start, 6*f.Float64()-3)
	}
	file.WriteString("simulation:\n  duration: 900\n  noise: 0.02\n  latency: 0.1\n  orders:\n")
	for i := range robots {
		for range f.IntN(3) + max(0, 1-i) { // some robots stay idle, in the way
			fmt.Fprintf(&file, "    - {at: %d, robot: r%d, visit: g%d, dwell: %d}\n", f.IntN(2)*f.IntN(20), i, f.IntN(len(f.regions)), f.IntN(4))
		}
	}
	return file.String()
}

func centre(place int) point {
	return point{border + place%columns*pitch, border + place/columns*pitch}
}

// place makes a room or a junction, and perhaps a dead end off it. One room is a hall,
// with room for every robot and two exclusive regions that touch.
func (f *floor) place(i int, hall bool) {
	c := centre(i)
	switch {
	case hall:
		f.carve(c, c, 16)
		f.spots = append(f.spots, point{c.x - 10, c.y - 10}, point{c.x + 10, c.y - 10}, point{c.x - 10, c.y + 10}, point{c.x, c.y - 4})
		for _, x := range []int{2, 9} {
			f.regions = append(f.regions, fmt.Sprintf("{rect: [%v, %v], exclusive: true}", point{c.x + x, c.y + 8}, point{c.x + x + 7, c.y + 16}))
		}
	case f.IntN(2) == 0:
		half := 8 + f.IntN(8)
		f.carve(c, c, half)
		f.spots = append(f.spots, point{c.x - half + 4, c.y - half + 4}, point{c.x + half - 4, c.y + half - 4})
	default:
		f.spots = append(f.spots, c)
	}
	if f.IntN(2) == 0 {
		tip := c.plus(point{0, 2*(i/columns) - 1}, 21)
		f.carve(c, tip, 3)
		f.spots = append(f.spots, tip)
	}
}

// join connects the places by a random tree of corridors, and a few more that make loops.
func (f *floor) join() {
	var links [][2]int
	for i := range columns * rows {
		if i%columns+1 < columns {
			links = append(links, [2]int{i, i + 1})
		}
		if i+columns < columns*rows {
			links = append(links, [2]int{i, i + columns})
		}
	}
	part := f.Perm(columns * rows)
	for _, i := range f.Perm(len(links)) {
		from, to := links[i][0], links[i][1]
		if part[from] == part[to] && f.IntN(3) > 0 {
			continue
		}
		for j, old := 0, part[to]; j < len(part); j++ {
			if part[j] == old {
				part[j] = part[from]
			}
		}
		a, b := centre(from), centre(to)
		middle := point{(a.x + b.x) / 2, (a.y + b.y) / 2}
		f.carve(a, b, 3+f.IntN(3)/2)
		switch f.IntN(4) {
		case 0:
			f.carve(middle, middle.plus(point{(b.y - a.y) / pitch, (b.x - a.x) / pitch}, 7), 3) // a siding
		case 1:
			f.spots = append(f.spots, middle)
		}
	}
}

// carve frees the box round two points.
func (f *floor) carve(a, b point, half int) {
	for y := min(a.y, b.y) - half; y < max(a.y, b.y)+half; y++ {
		for x := min(a.x, b.x) - half; x < max(a.x, b.x)+half; x++ {
			f.free[y][x] = true
		}
	}
}

// walls covers what is not free with rectangles, a band of equal rows at a time.
func (f *floor) walls() []string {
	var walls []string
	for bottom, top := 0, 1; bottom < height; bottom, top = top, top+1 {
		for top < height && f.free[top] == f.free[bottom] {
			top++
		}
		row := f.free[bottom][:]
		for left := 0; left < width; left++ {
			if !row[left] {
				length := slices.Index(append(row[left:width:width], true), true)
				walls = append(walls, fmt.Sprintf("[%v, %v]", point{left, bottom}, point{left + length, top}))
				left += length
			}
		}
	}
	return walls
}
