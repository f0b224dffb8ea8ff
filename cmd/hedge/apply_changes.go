package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// printChanges lists how a configuration differs from the one in force.
func printChanges(ctx context.Context, c console, conn *broker.Conn, next fleet.Config) error {
	inForce, err := conn.Configured(ctx)
	if err != nil {
		return nil //nolint:nilerr // Without a service there is nothing to compare with, and the request itself says so.
	}
	configured, _ := inForce.Data.(events.Configured)
	now, err := fleet.Decode(configured.Fleet)
	if err != nil {
		return err
	}
	lines, err := changes(now, next)
	if len(lines) == 0 {
		lines = []string{"no difference from the configuration in force"}
	}
	fmt.Fprintln(c.Out, printable(strings.Join(lines, "\n")))
	return err
}

func changes(before, after fleet.Config) ([]string, error) {
	old, err := partsOf(before)
	if err != nil {
		return nil, err
	}
	next, err := partsOf(after)
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, name := range differing(old, next) {
		was, _ := old[name].(map[string]any)
		is, _ := next[name].(map[string]any)
		switch {
		case old[name] == nil:
			lines = append(lines, "adds "+name)
		case next[name] == nil:
			lines = append(lines, "removes "+name)
		case is["name"] != nil:
			lines = append(lines, "changes "+name+": "+strings.Join(differing(was, is), ", "))
		default:
			lines = append(lines, "changes "+name)
		}
	}
	slices.Sort(lines)
	return lines, nil
}

// partsOf cuts a configuration, as the log has it, into parts with such names as `robot "ada"`
// and `the walls`. It goes by the JSON, so that it knows every key that a fleet may have.
func partsOf(c fleet.Config) (map[string]any, error) {
	data, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	var whole map[string]any
	if err := json.Unmarshal(data, &whole); err != nil {
		return nil, err
	}
	forgetLines(whole)
	for _, section := range []string{"site", "building"} {
		inner, _ := whole[section].(map[string]any)
		delete(whole, section)
		maps.Copy(whole, inner)
	}
	parts := map[string]any{}
	for key, value := range whole {
		items, _ := value.([]any)
		before := len(parts)
		for _, item := range items {
			if named, _ := item.(map[string]any); named["name"] != nil {
				parts[fmt.Sprintf("%s %q", strings.TrimSuffix(key, "s"), named["name"])] = item
			}
		}
		if len(parts) == before {
			parts["the "+strings.Replace(key, "grid", "map", 1)] = value
		}
	}
	return parts, nil
}

// forgetLines takes out where in the file each rule was, which is no change to the fleet.
func forgetLines(value any) {
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			forgetLines(item)
		}
	case map[string]any:
		if value["text"] != nil {
			delete(value, "line")
		}
		for _, item := range value {
			forgetLines(item)
		}
	}
}

// differing lists the keys whose values differ, sorted.
func differing(a, b map[string]any) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return reflect.DeepEqual(a[key], b[key]) })
}
