package ros

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/internal/rosbridge"
	"github.com/hedgefleet/hedge/site"
)

// levelMark stands for a level's name in [Config.Maps].
const levelMark = "{level}"

// levels is which level the localiser is on, and which the fleet wants.
type levels struct {
	confirmed string // It is empty until the localiser has that level's map, and while it changes.
	wanted    arrival
	wantedAt  time.Time
	trouble   error // It is why the last change failed.
}

// arrival is where on a level the robot has come to be.
type arrival struct {
	level string
	floor *site.Site
	pose  site.Pose
}

// ChangeLevel implements [node.LevelChanger].
func (d *Driver) ChangeLevel(level string, floor *site.Site, pose site.Pose) {
	d.locked(func() { d.levels.wanted, d.levels.wantedAt = arrival{level, floor, pose}, time.Now() })
}

// pending reports whether the fleet still waits for a change.
func (l *levels) pending(now time.Time) bool {
	return l.wanted.level != l.confirmed && now.Sub(l.wantedAt) < time.Second
}

func (d *Driver) levelFault(now time.Time) string {
	switch {
	case hasLevels(d.setup) && d.config.Maps == "" && !d.config.Passive:
		return "the site has several levels; say where their maps are with --maps"
	case d.levels.trouble != nil && d.levels.pending(now):
		return d.levels.trouble.Error()
	}
	return ""
}

func hasLevels(setup node.Setup) bool {
	return setup.Floor != nil && len(setup.Floor.Config.LevelNames()) > 1
}

// followLevels makes each change that the fleet asks for, until the context ends.
func (d *Driver) followLevels(ctx context.Context) {
	const look, retry = 100 * time.Millisecond, 2 * time.Second
	for wait := look; pause(ctx, wait); {
		var before levels
		var due bool
		d.locked(func() {
			if before, due = d.levels, d.levels.pending(time.Now()); due {
				d.levels.confirmed = ""
			}
		})
		if wait = look; !due {
			continue
		}
		level := before.wanted.level
		err := d.arrive(ctx, before.wanted)
		d.locked(func() {
			if d.levels.trouble = err; err == nil {
				d.levels.confirmed = level
			}
		})
		if err == nil {
			d.config.Log.Info("localised on a level", "level", level)
		} else if wait = retry; ctx.Err() == nil && fmt.Sprint(before.trouble) != err.Error() {
			d.config.Log.Warn("cannot localise on a level", "level", level, "why", err)
		}
	}
}

// arrive returns nil once the localiser has a level's map and a pose on it, and a sweep does
// not belie them. The robot stands still meanwhile.
func (d *Driver) arrive(ctx context.Context, at arrival) error {
	const slack = 0.3 // The levels' maps may disagree by so many metres about where a cabin is.
	if err := d.config.loadMap(ctx, at.level); err != nil {
		return err
	}
	var echoes []site.Point
	var docked, seeing bool
	d.locked(func() {
		now, r := time.Now(), &d.readings
		if docked, seeing = r.docked, r.seeing(now) && r.age(scanTopic, now) <= r.staleScan(); seeing {
			echoes = r.view(now)
		}
	})
	if docked { // Its lidar is off, and it came by no lift.
		return nil
	}
	if !seeing {
		return errors.New("no lidar scan to confirm its level by")
	}
	// A cabin of glass or mirrors returns few echoes, so only those from behind walls count against a level.
	pose := bestFit(at.floor, echoes, at.pose, slack)
	if !fitAt(at.floor, echoes, pose).good() {
		if pose = at.pose; fitAt(at.floor, echoes, pose).belied() {
			return fmt.Errorf("what it sees does not fit the map of %s", at.level)
		}
	}
	return d.config.locate(ctx, func() site.Pose { return pose })
}

// loadMap has Nav2's map server give the localiser a level's map.
func (c Config) loadMap(ctx context.Context, level string) error {
	if c.Maps == "" {
		return errors.New("nothing says where the levels' maps are; give --maps")
	}
	file := strings.ReplaceAll(c.Maps, levelMark, level)
	const patience = 30 * time.Second // The answer holds the whole map, which rosbridge is slow to write out.
	reply, err := rosbridge.CallWithin[struct{ Result int }](ctx, patience, c.URL, c.name("map_server/load_map"), map[string]string{"map_url": file})
	switch {
	case errors.Is(err, rosbridge.ErrLongAnswer): // Only a map that has loaded is sent back.
		return nil
	case err == nil && reply.Result != 0:
		reasons := map[int]string{1: "there is no such file", 2: "its image cannot be read", 3: "its YAML cannot be read"}
		return fmt.Errorf("the map server cannot load %s: %s", file, cmp.Or(reasons[reply.Result], "it does not say why"))
	}
	return err
}
