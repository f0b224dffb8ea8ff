package fleet

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// The versions of VDA 5050 that hedge speaks.
const (
	VDA20 = "2.0"
	VDA21 = "2.1"
	VDA30 = "3.0"
)

// MasterControl is the name under which `hedge vda5050` itself connects. No robot may have it.
const MasterControl = "vda5050"

// DefaultDeviation is the [Model.Deviation] that a fleet file gives the model of a vehicle.
const DefaultDeviation = 0.1

// VDA5050 says that a robot runs no agent, and takes orders over MQTT by that standard.
type VDA5050 struct {
	Manufacturer string `json:"manufacturer"`
	Serial       string `json:"serial"`
	Version      string `json:"version"`
	Prefix       string `json:"prefix,omitempty"` // Its topics begin so; empty is what the standard suggests.

	NoHorizon     bool `json:"no_horizon,omitempty"`     // It is sent only what it may drive.
	LegacyActions bool `json:"legacy_actions,omitempty"` // It reads instant actions under the key of version 1.1.

	Handling []Parameter `json:"handling,omitempty"` // They go with every pick and drop.
	Maps     []Parameter `json:"maps,omitempty"`     // They give its map id for each level whose name is not that.
}

// Parameter is a named text.
type Parameter struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func (p Parameter) name() string { return p.Name }

// Topic is what all of the vehicle's MQTT topics begin with, without the last slash.
func (v VDA5050) Topic() string {
	suggested := "uagv/v2"
	if v.Version == VDA30 {
		suggested = "vda5050/v3"
	}
	return cmp.Or(v.Prefix, suggested) + "/" + v.Manufacturer + "/" + v.Serial
}

// MapID is the vehicle's name for the map of a level.
func (v VDA5050) MapID(level string) string {
	named, _ := find(v.Maps, level)
	return cmp.Or(named.Value, level)
}

// LevelOnMap finds the level for which a vehicle has that map id. On a site with one level any id will do.
func (c Config) LevelOnMap(vehicle Robot, mapID string) (level string, known bool) {
	levels := c.LevelNames()
	for _, level := range levels {
		if len(levels) == 1 || vehicle.VDA5050.MapID(level) == mapID {
			return level, true
		}
	}
	return "", false
}

// Vehicles lists the robots that speak VDA 5050.
func (c Config) Vehicles() (vehicles []Robot) {
	for _, r := range c.Robots {
		if r.VDA5050 != nil {
			vehicles = append(vehicles, r)
		}
	}
	return vehicles
}

// A wildcard of MQTT or of NATS in a topic would widen a vehicle's permissions.
var topicLevel = regexp.MustCompile(`^[^\pC/+#$*>"\\]+$`)

const longestTopicLevel = 100 // characters

func (v *validator) vehicles() error {
	topics := map[string]string{}
	for _, r := range v.Vehicles() {
		k := key{"robots", r.Name}.field("vda5050")
		if err := v.vehicle(k, r); err != nil {
			return err
		}
		if other, taken := topics[r.VDA5050.Topic()]; taken {
			return k.error(fmt.Sprintf("%s has the same manufacturer and serial number", other), "give each vehicle its own")
		}
		topics[r.VDA5050.Topic()] = r.Name
	}
	if _, taken := v.Robot(MasterControl); taken && len(topics) > 0 {
		return key{"robots", MasterControl}.error("`hedge vda5050` connects under this name", "rename the robot")
	}
	return nil
}

func (v *validator) vehicle(k key, r Robot) error {
	level := func(field, text string) error {
		if topicLevel.MatchString(text) && utf8.RuneCountInString(text) <= longestTopicLevel {
			return nil
		}
		return k.field(field).error(fmt.Sprintf("%.120q cannot be part of an MQTT topic", text), `use 1 to 100 characters, and none of / + # $ * > " \`)
	}
	address := r.VDA5050
	err := cmp.Or(level("manufacturer", address.Manufacturer), level("serial", address.Serial),
		k.field("version").declared("version", address.Version, []string{VDA20, VDA21, VDA30}))
	if address.Prefix != "" {
		for part := range strings.SplitSeq(address.Prefix, "/") {
			err = cmp.Or(err, level("prefix", part))
		}
	}
	err = cmp.Or(err, v.mapIDs(k.field("maps"), *address))
	if model, _ := v.Model(r.Model); err == nil && model.Deviation == 0 {
		return k.error("a VDA 5050 vehicle needs one of the fleet's own models, with a deviation",
			"declare its radius, speed, turn and acceleration under models, and name that with model")
	}
	return err
}

// mapIDs checks that a vehicle's map id tells which level it is on.
func (v *validator) mapIDs(k key, vehicle VDA5050) error {
	for _, m := range vehicle.Maps {
		if m.Name == "" || v.LevelIndex(m.Name) < 0 {
			return k.field(m.Name).error(fmt.Sprintf("there is no level %.40q", m.Name), "name one of the site's levels")
		}
		for _, other := range v.Building.Levels {
			if other.Name != m.Name && vehicle.MapID(other.Name) == m.Value {
				return k.field(m.Name).error(fmt.Sprintf("levels %q and %q both have the map id %.40q", m.Name, other.Name, m.Value), "give each level its own")
			}
		}
	}
	return nil
}
