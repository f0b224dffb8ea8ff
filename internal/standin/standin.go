package standin

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

// Options configures the robots.
type Options struct {
	Humble     bool          // take Twist and report hazards; Jazzy takes TwistStamped
	Hazards    bool          // report hazards under Jazzy too
	Namespaces bool          // put each robot's topics under /NAME, with _ for -
	Skew       time.Duration // of the base's clock
	Endurance  time.Duration // from full to empty, and back; zero leaves batteries as they are
	Cold       bool          // localisers have no pose until they are given one, as after a power cut
	People     bool          // each robot lists the visitors that it sees on the topic people, and [Fleet.Play] reports none
	Exact      bool          // localisers do not err, unless the scenario has a drift
	Repeat     bool          // visitors walk their paths again and again
	Seed       uint64

	// Observe, if set, is called after each step. It must not call the [Fleet].
	Observe func(*world.World)
}

// Trouble is what is wrong with a robot. The zero value is nothing.
type Trouble struct {
	Down       bool       // rosbridge drops its sockets and refuses new ones
	Mute       bool       // its sockets stay open, and nothing passes
	Quiet      string     // this topic stops, in or out; give its usual name, such as scan
	Blind      bool       // every range is null
	Hazard     int        // of this type, from 1 to 5
	Mislocated site.Point // the localiser is off by this much
	Button     bool       // the emergency stop is pressed
	NoServices bool       // rosbridge finds none, as under a discovery server of which it is no super client
	NoDock     bool       // docking fails
}

// Truth is how a robot really is.
type Truth struct {
	Pose    site.Pose      `json:"pose"`
	Moving  events.Command `json:"moving"`
	Command events.Command `json:"command"` // the last that reached the base
	Docked  bool           `json:"docked"`
	Battery float64        `json:"battery"` // from 0 to 1
	Bumps   int            `json:"bumps"`
	Located int            `json:"located"` // how often the localiser has been given a pose
	Level   string         `json:"level,omitempty"`
	Map     string         `json:"map,omitempty"` // the level whose map the localiser has
}

// Fleet is a floor with stand-in robots. It is safe for concurrent use. Its methods that
// take a robot's name panic if the fleet has no such robot.
type Fleet struct {
	scenario *fleet.Fleet
	options  Options

	mu       sync.Mutex
	world    *world.World
	robots   map[string]*robot
	building *building
	playing  bool // the scenario's time is running
}

// New sets a fleet's robots at their starts. A charger stands in the middle of each dock region.
func New(f *fleet.Fleet, options Options) (*Fleet, error) {
	if model := f.Robots[0].Model; model == fleet.Car {
		return nil, fmt.Errorf("%s: the stand-in plays no %ss; use `hedge sim` or `hedge up`", f.Name, model)
	}
	rough := *f
	if !options.Exact {
		rough.Simulation.Drift = cmp.Or(f.Simulation.Drift, usualDrift)
	}
	w, err := world.New(&rough)
	if err != nil {
		return nil, err
	}
	w.Seed(options.Seed)
	s := &Fleet{scenario: f, options: options, world: w, robots: map[string]*robot{}, building: newBuilding(w, f.Config)}
	for i, body := range w.Robots {
		r := newRobot(w, body, f.Robots[i].Model, options, rand.New(rand.NewPCG(options.Seed, uint64(i))))
		if region, ok := w.Level(body.Level).Region(f.Robots[i].Dock); ok {
			r.charger = new(region.Bounds().Min.Lerp(region.Bounds().Max, 0.5))
		}
		r.levels, r.firstMap, r.loadedMap = f.LevelNames(), body.Level, body.Level
		r.place(body.Pose, false)
		s.robots[body.Name] = r
	}
	return s, nil
}

// Run lets time pass until the context ends, and then drops every socket.
func (s *Fleet) Run(ctx context.Context) {
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for ; ctx.Err() == nil; <-ticker.C {
		s.step(time.Now())
	}
	for name := range s.robots {
		s.Afflict(name, Trouble{Down: true})
	}
	s.AfflictBuilding(BuildingTrouble{Down: true})
}

func (s *Fleet) step(now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for name, r := range s.robots {
		r.body.Estopped = s.playing && slices.ContainsFunc(s.scenario.Simulation.Faults, func(f fleet.Fault) bool { return f.Estop == name && f.Lasts(s.world.Time()) })
		r.beforeStep()
	}
	if !s.playing {
		s.world.Ticks = 0 // visitors wait at the start of their paths
	}
	s.world.Step()
	for _, body := range s.world.Robots {
		r := s.robots[body.Name]
		r.afterStep()
		r.report(now)
	}
	s.building.report(now, s.playing)
	if s.options.Observe != nil {
		s.options.Observe(s.world)
	}
}

// Afflict replaces what is wrong with a robot.
func (s *Fleet) Afflict(name string, t Trouble) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.robots[name]
	r.localiser.doubt = r.localiser.doubt || t.Mislocated != r.trouble.Mislocated
	if r.trouble = t; t.Down {
		for client := range r.clients {
			client.drop()
		}
	}
}

// place carries a robot somewhere, on or off a charger, and tells its localiser.
func (s *Fleet) place(name string, pose site.Pose, docked bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.robots[name].place(pose, docked)
}

// Reboot starts a robot's software again: odometry begins at zero, and the localiser has no pose.
func (s *Fleet) Reboot(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.robots[name].reboot()
	for client := range s.robots[name].clients {
		client.drop()
	}
}

// Charge sets a robot's battery, from 0 to 1.
func (s *Fleet) Charge(name string, level float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.robots[name].battery = level
}

// Truth says how each robot really is.
func (s *Fleet) Truth() map[string]Truth {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := map[string]Truth{}
	for name, r := range s.robots {
		all[name] = Truth{r.body.Pose, r.body.Moving, r.command, r.docked, r.battery, r.bumps, r.localiser.starts, r.body.Level, r.loadedMap}
	}
	return all
}

// visitors says where those of each name really are.
func (s *Fleet) visitors() map[string][]site.Point {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := map[string][]site.Point{}
	for _, v := range s.world.Visitors {
		all[v.Name] = append(all[v.Name], v.At)
	}
	return all
}

// ServeHTTP serves each robot's rosbridge at /NAME, the building's at /_building, [Fleet.Truth] as JSON at /, and the visitors' positions at /?visitors.
func (s *Fleet) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	name := strings.TrimPrefix(request.URL.Path, "/")
	switch r := s.robots[name]; {
	case name == "" && request.URL.Query().Has("visitors"):
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(s.visitors())
	case name == "":
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(s.Truth()) // the client has gone
	case name == BuildingPath:
		s.bridge(w, request, s.building)
	case r == nil:
		http.NotFound(w, request)
	default:
		s.bridge(w, request, r)
	}
}
