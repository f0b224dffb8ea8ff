package broker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// configurationsKept is how many configurations from operators, and as many from the context
// service, outlast the trimming of their facts.
const configurationsKept = 10

var configurers = []events.Role{events.RoleContext, events.RoleOperator}

func configurationPrefix(role events.Role) string { return "configured-" + string(role) + "-" }

// Configurations returns the latest facts that brought a configuration, trimmed or not, oldest first.
// The context service may have rejected some.
func (c *Conn) Configurations(ctx context.Context) (all []events.Event, err error) {
	for _, role := range configurers {
		// The log is read first, so that a fact which is being trimmed is found in one or the other.
		list, err := c.loggedConfigurations(ctx, role)
		if err != nil {
			return nil, err
		}
		shelved, err := c.shelfNumbers(ctx, configurationPrefix(role))
		if err != nil {
			return nil, err
		}
		for _, seq := range shelved {
			if e, err := c.shelved(ctx, numbered(configurationPrefix(role), seq)); err == nil {
				list = append(list, e)
			} else if !errors.Is(err, ErrDamaged) {
				return nil, fmt.Errorf("the configuration of fact %d %w", seq, err)
			}
		}
		all = append(all, list...)
	}
	slices.SortFunc(all, func(a, b events.Event) int { return cmp.Compare(a.Seq, b.Seq) })
	return slices.CompactFunc(all, func(a, b events.Event) bool { return a.Seq == b.Seq }), nil
}

// loggedConfigurations returns the last few that the stream of facts still has from a role.
func (c *Conn) loggedConfigurations(ctx context.Context, role events.Role) (list []events.Event, err error) {
	subject := factsOf(events.Source{Role: role, Name: "*"}, events.Configured{}.Type())
	for from := uint64(1); ; {
		e, err := c.fact(ctx, from, jetstream.WithGetMsgSubject(subject))
		if errors.Is(err, ErrNoFact) {
			return list[max(0, len(list)-configurationsKept):], nil
		} else if err != nil {
			return nil, err
		}
		if _, ok := e.Data.(events.Configured); ok {
			list = append(list[max(0, len(list)-configurationsKept):], e)
		}
		from = e.Seq + 1
	}
}

// shelveConfigurations saves the configurations up to a fact from being trimmed.
func (c *Conn) shelveConfigurations(ctx context.Context, upTo uint64) error {
	for _, role := range configurers {
		list, err := c.loggedConfigurations(ctx, role)
		for _, e := range list {
			if err == nil && e.Seq <= upTo {
				err = c.shelveConfiguration(ctx, e)
			}
		}
		if err != nil {
			return fmt.Errorf("keep the configurations: %w", err)
		}
	}
	return nil
}

func (c *Conn) shelveConfiguration(ctx context.Context, e events.Event) error {
	prefix := configurationPrefix(e.Source.Role)
	if err := c.shelve(ctx, numbered(prefix, e.Seq), e); err != nil {
		return err
	}
	shelved, err := c.shelfNumbers(ctx, prefix)
	if err != nil {
		return err
	}
	return c.unshelve(ctx, prefix, shelved[:max(0, len(shelved)-configurationsKept)])
}
