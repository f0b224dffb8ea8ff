package keys

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/crypto/bcrypt"

	"github.com/hedgefleet/hedge/broker/internal/mqttaccount"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

const loginsFile = "broker/logins.json"

// Login lets a vehicle, or the master control, into the broker's MQTT with a password: MQTT cannot sign with a key.
type Login struct {
	Robot string `json:"robot"`           // It is the user name.
	Topic string `json:"topic,omitempty"` // It confines the vehicle. The master control has none.
	Key   string `json:"key"`             // The login lasts for as long as this is the robot's credential.
	Hash  string `json:"hash"`            // of the password
}

// PasswordPath is where a robot's MQTT password is written.
func (f Folder) PasswordPath(robot string) string { return f.path("robot." + robot + ".password") }

// Logins lists those whose robots' credentials are not revoked.
func (f Folder) Logins(members []Member) ([]Login, error) {
	if !f.has(loginsFile) {
		return nil, nil
	}
	text, err := f.read(loginsFile)
	if err != nil {
		return nil, err
	}
	var logins []Login
	if err := json.Unmarshal(text, &logins); err != nil || slices.ContainsFunc(logins, Login.damaged) {
		return nil, &input.Error{File: f.path(loginsFile), Problem: "it is damaged", Mend: "remove it, and run `hedge keys FLEET` for new passwords"}
	}
	return slices.DeleteFunc(logins, func(l Login) bool { return keyOf(members, l.Robot) != l.Key }), nil
}

func (l Login) damaged() bool {
	_, err := bcrypt.Cost([]byte(l.Hash))
	return err != nil || l.Key == "" || strings.ContainsAny(l.Topic, "+#*>")
}

func keyOf(members []Member, robot string) string {
	if i := find(members, events.Source{Role: events.RoleRobot, Name: robot}); i >= 0 {
		return members[i].Key
	}
	return ""
}

// EnsureLogins makes the logins those of the robots and topics that are wanted, as far as these
// have credentials. A robot keeps its password. It returns the paths of the new ones.
func (f Folder) EnsureLogins(wanted []Login) (made []string, err error) {
	if len(wanted) == 0 && !f.has(loginsFile) {
		return nil, nil
	}
	err = f.change(func(members []Member) ([]Member, error) {
		known, err := f.Logins(members)
		if err != nil {
			return nil, err
		}
		logins := []Login{}
		for _, l := range wanted {
			i := slices.IndexFunc(known, func(k Login) bool { return k.Robot == l.Robot })
			switch l.Key = keyOf(members, l.Robot); {
			case l.Key == "":
				continue
			case i >= 0:
				l.Hash = known[i].Hash
			default:
				if l.Hash, err = f.newPassword(l.Robot); err != nil {
					return nil, err
				}
				made = append(made, f.PasswordPath(l.Robot))
			}
			logins = append(logins, l)
		}
		text, err := json.MarshalIndent(logins, "", "  ")
		if err != nil {
			return nil, err
		}
		return members, replace(f.path(loginsFile), append(text, '\n'))
	})
	return made, err
}

func (f Folder) newPassword(robot string) (hash string, err error) {
	password := rand.Text()
	hashed, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost) // 128 random bits need no stretching.
	if err != nil {
		return "", fmt.Errorf("make a password: %w", err)
	}
	return string(hashed), replace(f.PasswordPath(robot), []byte(password+"\n"))
}

// mqttAccount is part of a NATS server's configuration. A vehicle writes only its own news, and
// reads only its own orders. The server's MQTT takes no topic with a space, so such a vehicle is left out.
func mqttAccount(logins []Login) string {
	if len(logins) == 0 {
		return ""
	}
	news, orders := []string{"state", "visualization", "factsheet", "connection"}, []string{"order", "instantActions"}
	subjects := func(l Login, topics []string) string {
		var all []string
		for _, topic := range topics {
			all = append(all, strings.NewReplacer("/", ".", ".", "//").Replace(l.Topic)+"."+topic)
		}
		return list(all)
	}
	var users strings.Builder
	for _, l := range logins {
		permissions := ""
		if l.Topic != "" {
			permissions = fmt.Sprintf(", permissions: {publish: %s, subscribe: %s}", subjects(l, news), subjects(l, orders))
		}
		if !strings.ContainsFunc(l.Topic, unicode.IsSpace) {
			fmt.Fprintf(&users, "      {user: %q, password: %q, allowed_connection_types: [MQTT]%s}\n", l.Robot, l.Hash, permissions)
		}
	}
	return fmt.Sprintf("  %s: {\n    jetstream: %s\n    users: [\n%s    ]\n  }\n", mqttaccount.Name, mqttaccount.Storage, &users)
}
