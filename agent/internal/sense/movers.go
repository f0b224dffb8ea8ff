package sense

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

const (
	// MoverRadius is the metres that something which only the lidar sees is taken to fill.
	MoverRadius = 0.25

	oneThing    = 0.25 // Neighbouring returns within so many metres come from one thing, or one pair of legs.
	widestMover = 0.6  // A cluster of more metres is several people abreast.
	widestGroup = 1.8  // One of more than this is not tracked.
	mostMovers  = 12
	coasting    = 600  // A mover that is hidden for so many milliseconds is given up.
	pressing    = 3000 // One that came closer than a lidar can measure lasts so many.
)

// cluster is the returns from one thing.
type cluster []site.Point

// clusters cuts returns, in the order of their beams, wherever they lie apart.
func clusters(points []site.Point) []cluster {
	var all []cluster
	for start, i := 0, 1; i <= len(points); i++ {
		if i == len(points) || points[i].Dist(points[i-1]) > oneThing {
			all, start = append(all, points[start:i]), i
		}
	}
	if last := len(all) - 1; last > 0 && points[0].Dist(points[len(points)-1]) <= oneThing {
		all[0], all = slices.Concat(all[last], all[0]), all[:last] // It lies straight ahead.
	}
	return all
}

func (c cluster) width() float64 { return c[0].Dist(c[len(c)-1]) }

// centre is that of a disc whose near side, seen from a place, is the cluster.
func (c cluster) centre(from site.Point) site.Point {
	var way site.Point
	for _, p := range c {
		way = way.Add(p.Sub(from).Scale(1 / float64(len(c))))
	}
	return from.Add(way.Scale(1 + math.Pi/4*MoverRadius/max(way.Len(), MoverRadius)))
}

// Mover is something that only the lidar sees, and that has come where there was nothing.
type Mover struct {
	Number       int
	At, Velocity site.Point
	SeenAt       int64
	Scans        int
	Origin       site.Point
	Travelled    bool `json:",omitempty"` // Until it has, it may be a box that was just put down.
}

// Movers follows what moves from scan to scan.
type Movers struct {
	Tracks    []Mover `json:",omitempty"`
	Numbered  int     `json:",omitempty"`
	Earlier   sweep   `json:",omitzero"` // What it saw past and is now solid has moved.
	EarlierAt int64   `json:",omitempty"`
}

// update takes in the clusters that neither the map nor a known body explains.
func (m *Movers) update(view *sweep, things []cluster, blur float64, now int64) {
	const compareOver = 500 // milliseconds, in which a slow walker moves by more than the blur
	pieces := personSized(things)
	centres := make([]site.Point, len(pieces))
	for i, piece := range pieces {
		centres[i] = piece.centre(view.Pose.Point())
	}
	taken := m.follow(centres, now)
	m.Tracks = slices.DeleteFunc(m.Tracks, func(t Mover) bool {
		switch {
		case !t.Travelled:
			return t.SeenAt != now || t.Scans > 2*confirmed
		case t.At.Dist(view.Pose.Point()) < 2*MoverRadius:
			return now-t.SeenAt > pressing
		}
		return now-t.SeenAt > coasting
	})
	for i, piece := range pieces {
		if !taken[i] && len(m.Tracks) < mostMovers && m.appeared(piece, blur) {
			m.Numbered++
			m.Tracks = append(m.Tracks, Mover{Number: m.Numbered, At: centres[i], Origin: centres[i], SeenAt: now, Scans: 1})
		}
	}
	if now-m.EarlierAt >= compareOver || len(m.Earlier.Scan.Ranges) == 0 {
		m.Earlier, m.EarlierAt = *view, now
	}
}

func personSized(things []cluster) (pieces []cluster) {
	for _, c := range things {
		if width := c.width(); len(c) >= 2 && width <= widestGroup {
			count := min(len(c), max(1, int(math.Ceil(width/widestMover))))
			for i := range count {
				pieces = append(pieces, c[i*len(c)/count:(i+1)*len(c)/count])
			}
		}
	}
	return pieces
}

func (m *Movers) appeared(piece cluster, blur float64) bool {
	fresh := 0
	for _, p := range piece {
		if m.Earlier.seesPast(p, blur) {
			fresh++
		}
	}
	return fresh > len(piece)/5
}

// follow pairs tracks with centres, nearest first, and says which centres it took.
func (m *Movers) follow(centres []site.Point, now int64) (taken []bool) {
	const gate = 0.5 // metres from where a track was expected
	type pair struct {
		track, centre int
		apart         float64
	}
	var pairs []pair
	for i, t := range m.Tracks {
		for j, centre := range centres {
			if apart := t.expected(now).Dist(centre); apart < gate {
				pairs = append(pairs, pair{i, j, apart})
			}
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(p.apart, q.apart) })
	taken = make([]bool, len(centres))
	for _, p := range pairs {
		if t := &m.Tracks[p.track]; !taken[p.centre] && t.SeenAt < now {
			t.see(centres[p.centre], now)
			taken[p.centre] = true
		}
	}
	return taken
}

func (t *Mover) expected(now int64) site.Point {
	return t.At.Add(t.Velocity.Scale(float64(now-t.SeenAt) / 1000))
}

// see is the step of an alpha-beta filter, whose gains start at one and fall to their own.
func (t *Mover) see(centre site.Point, now int64) {
	const alpha, beta, travel = 0.7, 0.3, 0.15
	expected, seconds := t.expected(now), float64(now-t.SeenAt)/1000
	miss, first := centre.Sub(expected), 1/float64(t.Scans)
	t.At = expected.Add(miss.Scale(max(alpha, first))).Round(0.001)
	t.Velocity = t.Velocity.Add(miss.Scale(max(beta, first) / seconds)).Round(0.001)
	t.SeenAt, t.Scans, t.Travelled = now, t.Scans+1, t.Travelled || t.At.Dist(t.Origin) > travel
}
