package keys

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Account is the NATS account that holds the log.
const Account = "HEDGE"

// rights is what a participant may say and hear, besides hearing its own inbox.
type rights struct {
	publish, subscribe []string
	// An isolated participant has an account of its own, into which its rights are imported.
	// Permissions alone do not cover reply subjects: in a shared account a robot could have
	// the server deliver an acknowledgement to any subject, another robot's brief included.
	isolated bool
	answers  bool
	// broadcast is the subject, among those it publishes, that robots hear. Each robot imports it
	// straight from the sender's account: a server never passes on to a third account what has
	// entered the log's account through an import.
	broadcast string
}

func rightsOf(who events.Source) rights {
	facts, config := "hedge.fact."+who.String()+".*", events.AskConfig.Subject(who.Name)
	switch who.Role {
	case events.RoleRobot:
		state := "hedge.state.*.*." + who.Name
		return rights{
			isolated:  true,
			broadcast: state,
			publish:   []string{facts, "hedge.tick." + who.String() + ".*", state, events.DecisionSubject(who.Name), config, events.AskSelf.Subject(who.Name), events.AskHeard.Subject(who.Name)},
			subscribe: []string{events.BriefSubject(who.Name), events.AllStates, events.AllSightings},
		}
	case events.RoleFacility:
		return rights{isolated: true, publish: []string{events.FacilitySubject("*", who.Name), config}, subscribe: []string{events.RequestSubject("*", who.Name)}}
	case events.RoleTracker:
		seen := "hedge.seen.*.*." + who.Name
		return rights{isolated: true, broadcast: seen, publish: []string{seen, config}}
	case events.RoleOperator:
		return rights{publish: append(reading(), facts, config, events.AskOrders.Subject(who.Name), events.AskStatus.Subject(who.Name)), subscribe: []string{"hedge.>"}}
	case events.RoleContext:
		return rights{
			answers: true,
			publish: append(reading(), "hedge.fact."+events.Service.String()+".*", events.BriefSubject("*"), "hedge.snapshot.*", "hedge.mark.service", "hedge.restore.>",
				events.AskAlive.Subject(events.Service.Name), "$JS.API.STREAM.CREATE.*", "$JS.API.STREAM.UPDATE.*", "$JS.API.STREAM.PURGE.*", events.RequestSubject("*", "*")),
			subscribe: []string{events.AllSightings, events.AllFacilityStates, "hedge.ask.>"},
		}
	}
	return rights{}
}

// reading lists the JetStream calls that read a stream.
func reading() []string {
	return []string{
		"$JS.API.INFO", "$JS.API.STREAM.NAMES", "$JS.API.STREAM.LIST", "$JS.API.STREAM.INFO.*", "$JS.API.STREAM.MSG.GET.*",
		"$JS.API.CONSUMER.CREATE.>", "$JS.API.CONSUMER.INFO.>", "$JS.API.CONSUMER.MSG.NEXT.>", "$JS.API.CONSUMER.DELETE.>",
	}
}

// Accounts returns the part of a NATS server's configuration that admits the members.
func Accounts(members []Member) (string, error) { return AccountsWithLogins(members, nil) }

// AccountsWithLogins is [Accounts] for a server that serves MQTT too.
func AccountsWithLogins(members []Member, logins []Login) (string, error) {
	var users, others strings.Builder
	for _, m := range members {
		switch r := rightsOf(m.Identity); {
		case m.Revoked():
		case r.isolated:
			fmt.Fprintf(&others, "  %q: {\n    users: [\n%s    ]\n    exports: [%s]\n    imports: [\n%s    ]\n  }\n",
				accountOf(m.Identity), r.user(m), r.exports(), r.imports(m, members))
		default:
			users.WriteString(r.user(m))
		}
	}
	others.WriteString(mqttAccount(logins))
	if users.Len() == 0 {
		// A server with no users lets everyone in, so it gets one whose secret nobody has.
		nobody, _, err := newKey()
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&users, "      {nkey: %q}\n", nobody)
	}
	return fmt.Sprintf(`# Written by hedge keys.
accounts: {
  %s: {
    jetstream: enabled
    exports: [{service: "hedge.>"}, {stream: "hedge.>"}]
    users: [
%s    ]
  }
%s}
`, Account, &users, &others), nil
}

func (r rights) user(m Member) string {
	inbox := broker.Inbox(m.Identity)
	if m.Identity.Role == events.RoleContext {
		inbox = broker.Inbox(events.Service)
	}
	return fmt.Sprintf("      # %s\n      {nkey: %q, permissions: {publish: %s, subscribe: %s, allow_responses: %t}}\n",
		m.Identity, m.Key, list(r.publish), list(append(r.subscribe, inbox+".>")), r.answers)
}

// accountOf names an isolated participant's account.
func accountOf(who events.Source) string {
	return strings.ToUpper(Account+"_"+string(who.Role)) + "_" + who.Name
}

func (r rights) exports() string {
	if r.broadcast == "" {
		return ""
	}
	return fmt.Sprintf("{stream: %q}", r.broadcast)
}

func (r rights) imports(m Member, members []Member) string {
	var text strings.Builder
	for _, subject := range r.publish {
		fmt.Fprintf(&text, "      {service: {account: %s, subject: %q}}\n", Account, subject)
	}
	const stream = "      {stream: {account: %q, subject: %q}}\n"
	if m.Identity.Role == events.RoleFacility {
		fmt.Fprintf(&text, stream, Account, events.RequestSubject("*", m.Identity.Name))
	}
	if m.Identity.Role != events.RoleRobot {
		return text.String()
	}
	fmt.Fprintf(&text, stream, Account, events.BriefSubject(m.Identity.Name))
	for _, other := range members {
		if subject := rightsOf(other.Identity).broadcast; subject != "" && !other.Revoked() && other != m {
			fmt.Fprintf(&text, stream, accountOf(other.Identity), subject)
		}
	}
	return text.String()
}

func list(subjects []string) string {
	quoted := make([]string, len(subjects))
	for i, subject := range subjects {
		quoted[i] = strconv.Quote(subject)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
