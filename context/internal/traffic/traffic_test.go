package traffic

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/floorgen"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

var floors = flag.Int("floors", 20, "how many generated floors to run")

// seeds is how many of some seeded cases to run: all of them, or a quarter in a short run.
func seeds(count int) uint64 {
	if testing.Short() {
		return uint64(count+3) / 4
	}
	return uint64(count)
}

// token is a robot without physics. It follows its grants exactly, at a pace of its own,
// and now and then falls silent.
type token struct {
	name         string
	at           site.Point
	orders       []fleet.Order
	claim        int64
	grant        events.Grant
	along, dwelt float64
	silence      int  // ticks left
	urgent       bool // Its way may cross what others were granted.
}

func (k *token) point(along float64) site.Point {
	left, path := max(0, along-k.grant.From), k.grant.Path
	for ; len(path) > 1; path = path[1:] {
		length := path[0].Dist(path[1])
		if left < length {
			return path[0].Lerp(path[1], left/length)
		}
		left -= length
	}
	return path[0]
}

// granted samples what the token may occupy.
func (k *token) granted() []site.Point {
	points := []site.Point{k.at}
	for along := k.along; k.grant.Claim == k.claim && along < k.grant.Limit; along += 0.05 {
		points = append(points, k.point(along))
	}
	return points
}

type board struct {
	*testing.T
	floor   *floor.Floor
	zones   []turns.Zone
	traffic *Traffic
	tokens  []*token
	random  *rand.Rand
	now     float64
	steady  bool // No token falls silent or claims again for no reason.
}

const tick = 0.5

func newBoard(t *testing.T, seed uint64) *board { return boardOf(t, floorgen.Fleet(seed), seed) }

func boardOf(t *testing.T, file string, seed uint64) *board {
	f, err := fleetfile.Parse("floor.yaml", []byte(file))
	if err != nil {
		t.Fatal(err)
	}
	b := &board{T: t, random: rand.New(rand.NewPCG(seed, 2))}
	if b.floor, err = floor.New(f.Config); err != nil {
		t.Fatal(err)
	}
	b.zones = turns.Zones(b.floor.Config, b.floor.Site)
	b.traffic = b.newTraffic(State{})
	for _, r := range f.Robots {
		k := &token{name: r.Name, at: r.Start.Point()}
		k.orders = slices.DeleteFunc(slices.Clone(f.Simulation.Orders), func(o fleet.Order) bool { return o.Robot != r.Name })
		b.tokens = append(b.tokens, k)
		b.claim(k)
	}
	return b
}

func (b *board) newTraffic(state State) *Traffic {
	return New(spacesOf(b.floor), b.zones, state)
}

func spacesOf(f *floor.Floor) map[string]*space.Space {
	spaces := map[string]*space.Space{}
	for _, r := range f.Config.Robots {
		spaces[r.Name] = f.Space(r.Name, "")
	}
	return spaces
}

func (b *board) claim(k *token) {
	k.claim, k.along, k.dwelt = k.claim+1, 0, 0
	claim := events.Claim{Number: k.claim, Pose: site.Pose{X: k.at.X, Y: k.at.Y}}
	if len(k.orders) > 0 {
		claim.Plan.Goal = b.goal(k.orders[0].Visit[0])
	}
	b.traffic.Claim(k.name, claim, 0, b.now)
}

func (b *board) goal(name string) *events.Goal {
	region, ok := b.floor.Site.Region(name)
	if !ok {
		b.Fatalf("there is no region %q", name)
	}
	return &events.Goal{Area: site.Area{In: []string{name}}, At: region.Bounds().Min.Lerp(region.Bounds().Max, 0.5)}
}

func (b *board) move(k *token) {
	if !b.steady && k.silence == 0 && b.random.IntN(300) == 0 {
		k.silence = 20
	}
	k.silence = max(0, k.silence-1)
	if b.traffic.Hold(k.name, k.silence > 0); k.silence > 0 || k.grant.Claim != k.claim {
		return
	}
	k.along = min(k.grant.Limit, k.along+0.3*tick*b.random.Float64()*2)
	k.at = k.point(k.along)
	b.traffic.Progress(k.name, events.Report{Pose: site.Pose{X: k.at.X, Y: k.at.Y}, Claim: k.claim, Along: k.along})
	if !b.steady && b.random.IntN(300) == 0 {
		b.claim(k) // as after meeting a person
	} else if len(k.orders) > 0 && k.grant.Arrives && k.at.Dist(k.grant.Path[len(k.grant.Path)-1]) < 0.01 {
		if k.dwelt += tick; k.dwelt > k.orders[0].Dwell {
			k.orders = k.orders[1:]
			b.claim(k)
		}
	}
}

func (b *board) token(name string) *token {
	i := slices.IndexFunc(b.tokens, func(k *token) bool { return k.name == name })
	if i < 0 {
		b.Fatalf("there is no robot %q", name)
	}
	return b.tokens[i]
}

// deliver hands the tokens their grants, and checks those.
func (b *board) deliver(grants []events.Grant) {
	for _, grant := range grants {
		k := b.token(grant.Robot)
		if grant.Claim == k.grant.Claim && grant.Limit < k.grant.Limit {
			b.Fatalf("%.1f s: %s's grant was taken back", b.now, k.name)
		}
		k.grant = grant
	}
	b.checkGrants()
	b.check()
}

func (b *board) step(grants []events.Grant) {
	b.deliver(grants)
	for _, k := range b.tokens {
		b.move(k)
		b.check()
	}
	b.now += tick
}

func (b *board) check() {
	if err := b.traffic.Check(); err != nil {
		b.Fatalf("%.1f s: %v", b.now, err)
	}
}

// checkGrants looks only at what the tokens were told, so it shares no fault with [Traffic.Check].
func (b *board) checkGrants() {
	granted := make([][]site.Point, len(b.tokens))
	for i, k := range b.tokens {
		if k.urgent {
			continue
		}
		granted[i] = k.granted()
		for j, other := range b.tokens[:i] {
			own := b.floor.Space(k.name, "")
			least := own.Radius + b.floor.Space(other.name, "").Radius + own.Robot.Route/2
			for _, p := range granted[i] {
				if slices.ContainsFunc(granted[j], func(q site.Point) bool { return p.Dist(q) < least }) {
					b.Fatalf("%.1f s: %s and %s are both granted %v", b.now, k.name, other.name, p)
				}
			}
		}
	}
	for _, z := range b.zones {
		var in []string
		for i, k := range b.tokens {
			if region := z.RegionOf(k.name); region != nil && slices.ContainsFunc(granted[i], region.Contains) {
				in = append(in, k.name)
			}
		}
		if len(in) > z.Capacity {
			b.Fatalf("%.1f s: %v are all granted %s", b.now, in, z.Region.Name)
		}
	}
}

func (b *board) busy() bool {
	return slices.ContainsFunc(b.tokens, func(k *token) bool { return len(k.orders) > 0 })
}

func TestGrantsNeverOverlapAndEveryRobotArrives(t *testing.T) {
	for seed := range seeds(*floors) {
		t.Run(fmt.Sprint(seed+1), func(t *testing.T) {
			b := newBoard(t, seed+1)
			for b.busy() && b.now < 900 {
				b.step(b.traffic.Tick(b.now))
			}
			for _, k := range b.tokens {
				if b.busy() {
					t.Errorf("%s is at %v with orders %v: %s", k.name, k.at, k.orders, k.grant.Why)
				}
			}
		})
	}
}

func TestRestoredTrafficGrantsTheSame(t *testing.T) {
	newBoard(t, 3).restoreAtEveryTick(100)
	boardOf(t, packedRoom(), 1).restoreAtEveryTick(60)
}

func (b *board) restoreAtEveryTick(until float64) {
	for b.busy() && b.now < until {
		b.step(b.tickBeside(b.newTraffic(b.saved())))
	}
}

// saved is the state as a snapshot would bring it back.
func (b *board) saved() (state State) {
	text, err := json.Marshal(b.traffic.State())
	if err == nil {
		err = json.Unmarshal(text, &state)
	}
	if err != nil {
		b.Fatal(err)
	}
	return state
}

// tickBeside returns the grants of a clock event, which a restored traffic must give too.
func (b *board) tickBeside(restored *Traffic) []events.Grant {
	grants := b.traffic.Tick(b.now)
	if again := restored.Tick(b.now); !reflect.DeepEqual(grants, again) {
		b.Fatalf("%.1f s: after a restart the grants are %v, not %v", b.now, again, grants)
	}
	return grants
}

func TestARobotRightBesideAnObstacleGetsARoute(t *testing.T) {
	f, err := fleetfile.Parse("floor.yaml", []byte("version: 1\nsite: {size: [4, 4]}\nregions: {far: {circle: [3, 3, 0.3]}}\nrobots: {a: {start: [1, 1]}}"))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := floor.New(f.Config)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		at := site.Point{X: 1 + random.Float64(), Y: 1 + random.Float64()}
		obstacle := at.Add(site.Polar(f.Body(f.Robots[0].Model).Radius+0.03, 7*random.Float64()))
		traffic := New(spacesOf(prepared), nil, State{})
		traffic.Claim("a", events.Claim{
			Number: 1, Pose: site.Pose{X: at.X, Y: at.Y}, Obstacles: []site.Point{obstacle},
			Plan: events.Plan{Goal: &events.Goal{Area: site.Area{In: []string{"far"}}, At: site.Point{X: 3, Y: 3}}},
		}, 0, 0)
		if grants := traffic.Tick(tick); len(grants) != 1 || !grants[0].Arrives {
			t.Fatalf("at %v, beside %v, it is granted %+v", at, obstacle, grants)
		}
	}
}
