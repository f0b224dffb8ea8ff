package shiftgen

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

const (
	troubled = 35 // Orders, people, faults and the operator's acts begin within so many seconds.
	stations = 4
)

// Scheduled is the seconds into a shift at which its recurring order falls due, if it has one.
const Scheduled = 20

// Start is the time at which a shift begins.
var Start = time.Unix(60-Scheduled, 0)

type generator struct {
	*rand.Rand
	building
	file strings.Builder

	starts     []spot
	models     []string // by robot
	watched    int      // Rules keep robots from sharing this room with a person.
	references []string
	unheard    map[string]bool // A fault silences these robots.
}

// Shift returns the shift for a seed.
func Shift(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2)), unheard: map[string]bool{}}
	g.line("version: 1")
	g.build()
	for range 3 + g.IntN(3) {
		g.starts = append(g.starts, g.take())
	}
	g.regions()
	g.robots()
	g.line("simulation:\n  duration: 3600\n  confirm: %d", 1+g.IntN(4))
	g.senses()
	g.orders()
	g.people()
	g.faults()
	g.operator()
	g.schedule()
	return g.file.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.file, format+"\n", args...) }

// chance is true one time in n.
func (g *generator) chance(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, among ...T) T { return among[g.IntN(len(among))] }

// perhaps returns some text one time in n.
func (g *generator) perhaps(n int, format string, args ...any) string {
	if !g.chance(n) {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func (g *generator) when() float64 { return float64(g.IntN(10*troubled)) / 10 }

func (g *generator) robot() string { return fmt.Sprint("r", g.IntN(len(g.starts))) }

func (g *generator) startsIn(room int) (robots int) {
	for _, start := range g.starts {
		if start.room == room {
			robots++
		}
	}
	return robots
}

func (g *generator) regions() {
	g.line("regions:")
	place := func(name, keys string) {
		s := g.take()
		g.line("  %s: {circle: [%v, 0.35]%s%s}", name, s, s.on(), keys)
	}
	for i := range stations {
		place(fmt.Sprint("s", i), g.perhaps(3, ", exclusive: true")+g.perhaps(4, ", heading: %.1f", 6*g.Float64()-3))
	}
	place("charger0", ", charger: true")
	place("charger1", ", charger: true, exclusive: true")
	place("spot0", "") // Rules may forbid it.
	place("spot1", pick(g, ", parking: true", ", parking: true", ", no_go: true"))
	// Only one room has a limit: robots that fill two adjoining ones could not change places.
	limited := g.IntN(2 * len(g.rooms))
	for i, room := range g.rooms {
		keys := g.perhaps(6, ", speed: 0.25")
		if i == limited {
			keys += fmt.Sprintf(", capacity: %d", max(g.startsIn(i), 2))
		}
		g.line("  room%d: {rect: %s%s%s}", i, room.box(pitch/2, pitch/2), room.on(), keys)
	}
	if len(g.oneWay) > 0 && g.chance(2) {
		g.line("  spot2: %s", g.oneWay[0])
	}
	if at := pick(g, g.doorways...); g.chance(2) {
		g.line("%s  added: {rect: %s%s%s}", changeMark, at.box(0.7, 0.7), at.on(), pick(g, "", ", speed: 0.2", ", exclusive: true"))
	}
}

func (g *generator) robots() {
	g.line("models:")
	g.line("  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}")
	g.line("  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}")
	g.line("visitors:\n  person: {radius: 0.22, speed: 1%s}", g.perhaps(3, ", goals: [room0, room1]"))
	g.line("signals:\n  call: {by: operator}")
	if g.chance(3) {
		g.line("%senergy: {top_up: 70, charged: 75}", changeMark)
	}
	if g.chance(3) {
		g.line("%stuning: {horizon: 12}", changeMark)
	}
	g.watched = g.IntN(len(g.rooms))
	g.line("rules:\n  assume: [\"G F !at(person, room%d)\"]", g.watched)
	g.line("robots:")
	for i, start := range g.starts {
		model, charge := pick(g, "tug", "runner", "runner", "turtlebot4"), ""
		if model != "turtlebot4" { // Its battery takes hours to charge.
			charge = g.perhaps(3, ", charge: %d", 25+g.IntN(40))
		}
		g.models = append(g.models, model)
		g.line("  r%d: {model: %s, start: [%v, %.1f]%s%s%s}", i, model, start, 6*g.Float64()-3, start.on(), charge, g.guarantee(i))
	}
}

// guarantee gives a robot one rule at most, since two may leave no way to a station.
func (g *generator) guarantee(robot int) string {
	s, rule := g.Perm(stations), ""
	switch room, other := g.IntN(len(g.rooms)), (robot+1)%len(g.starts); g.IntN(7) {
	case 0:
		rule = "G !at(self, spot0)"
	case 1:
		rule = fmt.Sprintf("G !(at(self, room%d) & at(person, room%[1]d))", g.watched)
	case 2:
		if g.starts[robot].room == room && g.starts[other].room == room {
			return ""
		}
		rule = fmt.Sprintf("G !(at(self, room%d) & at(r%d, room%[1]d))", room, other)
	case 3:
		rule = fmt.Sprintf("G (call -> F at(self, s%d))", s[0])
	case 4:
		rule = fmt.Sprintf("G (at(self, s%d) -> (!at(self, s%d) U at(self, s%d)))", s[0], s[1], s[2])
	default:
		return ""
	}
	return fmt.Sprintf(", guarantee: [%q]", rule)
}

func (g *generator) senses() {
	for _, key := range []string{"noise: 0.02", pick(g, "latency: 0.1", "latency: 0.3"), "drift: {position: 0.1, heading: 0.06}", pick(g, "lag: 0.1", "lag: 0.2")} {
		if g.chance(2) {
			g.line("  %s", key)
		}
	}
}

func (g *generator) orders() {
	g.line("  orders:")
	for i := range 3 + g.IntN(3) {
		s := g.Perm(stations)
		keys := fmt.Sprintf("visit: s%d, dwell: %d", s[0], g.IntN(4))
		if !g.chance(3) {
			keys = fmt.Sprintf("stops: [{visit: s%d, do: load%s}, {visit: s%d, do: unload, dwell: 1%s}]", s[0], g.perhaps(2, ", confirm: true"), s[1], g.perhaps(4, ", confirm: true"))
		}
		keys += pick(g, "", "", ", robot: "+g.robot(), ", model: "+pick(g, g.models...))
		keys += g.perhaps(4, ", priority: 2") + g.perhaps(5, ", deadline: 30") + g.perhaps(10, ", give_up: 30")
		g.references = append(g.references, fmt.Sprint("job", i))
		g.line("    - {at: %g, reference: job%d, %s}", float64(g.IntN(2))*g.when(), i, keys)
		if g.chance(6) { // The sender tries again.
			g.line("    - {at: %g, reference: job%d, %s}", g.when(), i, keys)
		}
	}
	at := g.when()
	g.line("  signals: [{at: %g, set: call}, {at: %g, clear: call}]", at, at+3)
}

// schedule may add a recurring order, which falls due once, [Scheduled] seconds after [Start].
func (g *generator) schedule() {
	if s := g.Perm(stations); g.chance(3) {
		g.line("schedules:\n  round: {cron: \"1 0 * * *\", visit: [s%d, s%d], dwell: 1}", s[0], s[1])
	}
}

// people walk from room to room and leave. They react: one who walks blindly could be kept
// out of no robot's way in a doorway.
func (g *generator) people() {
	g.line("  paths:")
	for range g.IntN(5) {
		from, at := pick(g, g.rooms...), g.when()
		to := pick(g, slices.DeleteFunc(slices.Clone(g.rooms), func(room spot) bool { return room == from || room.level != from.level })...)
		// Nothing can keep a rule about someone who appears from nowhere, or whom no tracker sees.
		if from.room == g.watched {
			from, to = to, from
		}
		seconds := 2 * (max(from.x-to.x, to.x-from.x) + max(from.y-to.y, to.y-from.y))
		g.line("    - {visitor: person, reacts: true%s%s, points: [[%g, %v], [%.1f, %v], [%.1f, %[6]v]]}",
			from.on(), g.untracked(), at, from, at+seconds, to, at+seconds+1+float64(g.IntN(6)))
	}
}

func (g *generator) untracked() string {
	if strings.Contains(g.file.String(), "& at(person") {
		return ""
	}
	return g.perhaps(3, ", tracked: false")
}

func (g *generator) faults() {
	g.line("  faults:")
	for range 4 + g.IntN(9) {
		robot, doorway := g.robot(), pick(g, g.doorways...)
		kinds := []string{
			"cut: " + robot, "kill: " + robot, "estop: " + robot, "blind: " + robot, "mislocate: " + robot,
			"kill: context", "kill: broker", "kill: tracker", "fire: true" + g.perhaps(2, "%s", doorway.on()), "block: " + doorway.box(0.3, 0.3) + doorway.on(),
		}
		if len(g.jammable) > 0 {
			kinds = append(kinds, "jam: "+pick(g, g.jammable...))
		}
		kind := g.IntN(len(kinds))
		g.unheard[robot] = g.unheard[robot] || kind < 2
		g.line("    - {at: %g, for: %g, %s}", 1+g.when(), pick(g, 0.3, 1, 2, 4, 8, 15, 35), kinds[kind])
	}
}

func (g *generator) operator() {
	for range 1 + g.IntN(7) {
		act := Act{At: 1 + g.when(), Do: pick(g, "stop", "retire", "charge", "cancel", "apply", "apply")}
		robot := g.IntN(len(g.starts))
		name := fmt.Sprint("r", robot)
		switch act.Do {
		case "stop":
			act.To, act.For = pick(g, "", name), pick(g, 1.0, 5, 35)
		case "retire":
			if act.To, act.For = name, pick(g, 1.0, 10); g.unheard[name] {
				continue // Retiring a silent robot says that it has been carried off, which would be a lie.
			}
		case "charge":
			if act.To = name; g.models[robot] == "turtlebot4" {
				continue
			}
		case "cancel":
			act.To = pick(g, g.references...)
		case "apply":
			act.For = pick(g, 0.0, 2, 10)
		}
		text, _ := json.Marshal(act) // Numbers and strings cannot fail.
		g.line("%s%s", actMark, text)
	}
}
