package keys

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nkeys"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

// Member is a participant who has, or had, a credential.
type Member struct {
	Identity events.Source `json:"identity"`
	Key      string        `json:"key,omitempty"` // public; empty once revoked
}

// Revoked reports whether the member is shut out.
func (m Member) Revoked() bool { return m.Key == "" }

const revoked = "revoked"

func find(members []Member, identity events.Source) int {
	return slices.IndexFunc(members, func(m Member) bool { return m.Identity == identity })
}

// Members lists everyone who has had a credential, in the order of their last.
func (f Folder) Members() ([]Member, error) {
	text, err := f.read(membersFile)
	if err != nil {
		return nil, err
	}
	var members []Member
	seen := map[string]bool{}
	for i, line := range strings.Split(string(text), "\n") {
		words := strings.Fields(line)
		if len(words) == 0 || strings.HasPrefix(words[0], "#") {
			continue
		}
		member, err := parseMember(words)
		if err == nil && (seen[words[0]] || !member.Revoked() && seen[member.Key]) {
			err = errors.New("the name or the key is on an earlier line too")
		}
		if err != nil {
			return nil, &input.Error{File: f.path(membersFile), Line: i + 1, Problem: err.Error(), Mend: "remove the line, and use `hedge keys add`"}
		}
		members, seen[words[0]], seen[member.Key] = append(members, member), true, true
	}
	return members, nil
}

func parseMember(words []string) (m Member, err error) {
	if len(words) != 2 || words[1] != revoked && !nkeys.IsValidPublicUserKey(words[1]) {
		return m, errors.New("the line is not a name and a public key")
	}
	if words[1] != revoked {
		m.Key = words[1]
	}
	m.Identity, err = broker.ParseIdentity(words[0])
	return m, err
}

func formatMembers(members []Member) []byte {
	text := []byte("# Who may connect. Change it with `hedge keys`; a running broker follows.\n")
	for _, m := range members {
		text = fmt.Appendln(text, m.Identity, cmp.Or(m.Key, revoked))
	}
	return text
}

func (f Folder) read(name string) ([]byte, error) {
	const mostBytes = 16 << 20
	data, err := input.ReadFile(f.path(name), mostBytes)
	if fault, ok := errors.AsType[*input.Error](err); ok {
		fault.Mend = "name a folder that `hedge keys FLEET` has made, and that this user may read"
	}
	return data, err
}
