package broker

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

var roles = []events.Role{events.RoleRobot, events.RoleOperator, events.RoleContext, events.RoleTracker, events.RoleFacility}

// ServerName is in the certificate of each of a fleet's brokers. The fleet's authority signs
// for nobody else, so clients check this name, by whatever address they reach a broker.
const ServerName = "broker.hedge.internal"

// A dot, a wildcard or a space would widen a permission.
var subjectToken = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,31}$`)

// ParseIdentity reads ROLE.NAME.
func ParseIdentity(text string) (events.Source, error) {
	role, name, _ := strings.Cut(text, ".")
	if !slices.Contains(roles, events.Role(role)) || !subjectToken.MatchString(name) {
		return events.Source{}, fmt.Errorf("%.80q is not ROLE.NAME, where ROLE is robot, operator, context, tracker or facility, and NAME is up to 32 of a-z, 0-9, _ and -", text)
	}
	return events.Source{Role: events.Role(role), Name: name}, nil
}

// Credential lets one participant in, and tells it the fleet's brokers from impostors.
type Credential struct {
	identity  events.Source
	key       nkeys.KeyPair
	public    string
	authority *x509.CertPool
}

const identityLabel = "identity: "

// FormatCredential returns the text of a credential's file. Other NATS clients can read
// that file both as an nkey seed and as a certificate authority.
func FormatCredential(identity events.Source, seed, authorityPEM []byte) []byte {
	return fmt.Appendf(nil, "# A hedge credential. Whoever can read this file can act as its holder.\n%s%s\n%s\n%s", identityLabel, identity, seed, authorityPEM)
}

// LoadCredential reads a file that `hedge keys` wrote.
func LoadCredential(path string) (Credential, error) {
	const mostBytes = 1 << 20
	text, err := input.ReadText(path, mostBytes)
	if err != nil {
		return Credential{}, err
	}
	fault := func(problem string) (Credential, error) {
		return Credential{}, &input.Error{File: path, Problem: "not a credential: " + problem, Mend: "use a .cred file that `hedge keys` wrote"}
	}
	_, rest, found := strings.Cut("\n"+text, "\n"+identityLabel)
	words := strings.Fields(rest)
	if !found || len(words) < 2 {
		return fault("it names no identity")
	}
	c := Credential{authority: x509.NewCertPool()}
	if c.identity, err = ParseIdentity(words[0]); err != nil {
		return fault("its identity is damaged") // the word may be the secret
	}
	if c.key, err = nkeys.FromSeed([]byte(words[1])); err == nil {
		c.public, err = c.key.PublicKey()
	}
	if err != nil {
		return fault("its key is damaged")
	}
	if !c.authority.AppendCertsFromPEM([]byte(rest)) {
		return fault("its certificate is damaged")
	}
	return c, nil
}

// Source is who the holder speaks as. Every context service speaks as [events.Service].
func (c Credential) Source() events.Source {
	if c.identity.Role == events.RoleContext {
		return events.Service
	}
	return c.identity
}

// Options has [Dial] use the credential, over TLS.
func (c Credential) Options() []nats.Option {
	return []nats.Option{
		nats.Nkey(c.public, c.key.Sign),
		nats.Secure(c.TLS()),
	}
}

// TLS trusts the fleet's brokers, and no others.
func (c Credential) TLS() *tls.Config {
	return &tls.Config{RootCAs: c.authority, ServerName: ServerName, MinVersion: tls.VersionTLS13}
}
