package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// examineHearing checks that the states and sightings which the context service gets reach this robot too.
func examineHearing(ctx context.Context, conn *broker.Conn) ros.Finding {
	const mend = "with your own NATS server, run `hedge keys FLEET` again and reload the server with the new broker/nats.conf; otherwise upgrade the broker"
	finding := func(verdict ros.Verdict, mend, format string, args ...any) ros.Finding {
		return ros.Finding{Check: "hearing", Verdict: verdict, Detail: fmt.Sprintf(format, args...), Mend: mend}
	}
	expected, heard, err := overhear(ctx, conn)
	if err != nil {
		return finding(ros.Fail, mend, "the context service does not say whom it hears: %v", err)
	}
	switch missing := slices.DeleteFunc(slices.Clone(expected), func(name string) bool { return heard[name] }); {
	case len(missing) > 0:
		return finding(ros.Fail, mend, "the context service hears %s, and this robot does not", someOf(missing))
	case len(expected) == 0:
		return finding(ros.Pass, "", "no other robot or tracker is speaking, so there is nobody to hear; run this again when one is")
	}
	return finding(ros.Pass, "", "it hears %s, as the context service does", someOf(expected))
}

// overhear listens for a while. It returns the others whom the service heard both before and after
// that, and those who were heard here.
func overhear(ctx context.Context, conn *broker.Conn) (expected []string, heard map[string]bool, err error) {
	const listenFor = 2 * time.Second // It is longer than the service counts someone who has fallen silent.
	var names sync.Map
	for subject, nameIn := range map[string]func(*nats.Msg) string{
		events.AllStates: func(msg *nats.Msg) string { return events.Sender(msg.Subject) },
		events.AllSightings: func(msg *nats.Msg) string {
			var s events.Sighting
			_ = json.Unmarshal(msg.Data, &s) // What cannot be read names nobody.
			return s.Visitor
		},
	} {
		subscription, err := conn.NATS().Subscribe(subject, func(msg *nats.Msg) { names.Store(nameIn(msg), true) })
		if err != nil {
			return nil, nil, err
		}
		defer func() { _ = subscription.Unsubscribe() }() // It fails only if the connection has gone.
	}
	before, err := conn.Heard(ctx)
	expected = slices.DeleteFunc(slices.Concat(before.Robots, before.Visitors), func(name string) bool { return name == conn.Source().Name })
	if err != nil || len(expected) == 0 {
		return nil, nil, err
	}
	select {
	case <-ctx.Done():
	case <-time.After(listenFor):
	}
	after, err := conn.Heard(ctx)
	expected = slices.DeleteFunc(expected, func(name string) bool {
		return !slices.Contains(after.Robots, name) && !slices.Contains(after.Visitors, name)
	})
	heard = map[string]bool{}
	for _, name := range expected {
		_, heard[name] = names.Load(name)
	}
	return expected, heard, err
}

// someOf lists the first few names.
func someOf(names []string) string {
	const mostShown = 5
	if len(names) <= mostShown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:mostShown], ", "), len(names)-mostShown)
}
