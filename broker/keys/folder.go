package keys

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
	"github.com/nats-io/nkeys"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Folder is the path of a keys folder.
type Folder string

const (
	authorityFile = "authority.pem"
	caFile        = "broker/ca.pem"
	serverFile    = "broker/server.pem"
	membersFile   = "broker/members"
	accountsFile  = "broker/nats.conf"
)

func (f Folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// CredentialPath is where a participant's credential is written.
func (f Folder) CredentialPath(identity events.Source) string {
	return f.path(identity.String() + ".cred")
}

// Ensure makes what is missing: the authority, a certificate for the brokers that names the
// hosts, and a credential for each participant who has never had one. It returns those
// participants. A credential that was revoked, or moved elsewhere, is not made again.
func (f Folder) Ensure(hosts []string, identities ...events.Source) (made []events.Source, err error) {
	if err := os.MkdirAll(f.path("broker"), 0o700); err != nil {
		return nil, err
	}
	unlock, err := f.lock()
	if err != nil {
		return nil, err
	}
	defer unlock()
	var members []Member
	if f.has(membersFile) {
		if members, err = f.Members(); err != nil {
			return nil, err
		}
	}
	if err := f.certify(hosts); err != nil {
		return nil, err
	}
	for _, identity := range identities {
		if find(members, identity) < 0 {
			if members, err = f.admit(members, identity); err != nil {
				return nil, err
			}
			made = append(made, identity)
		}
	}
	return made, f.save(members)
}

// Add makes a credential for each participant, who must be new or revoked.
func (f Folder) Add(identities ...events.Source) error {
	return f.change(func(members []Member) (_ []Member, err error) {
		for _, identity := range identities {
			if i := find(members, identity); i >= 0 && !members[i].Revoked() {
				return nil, fmt.Errorf("%s has a credential already; to replace it, revoke it first", identity)
			}
		}
		for _, identity := range identities {
			if members, err = f.admit(members, identity); err != nil {
				return nil, err
			}
		}
		return members, nil
	})
}

// Revoke shuts participants out.
func (f Folder) Revoke(identities ...events.Source) error {
	return f.change(func(members []Member) ([]Member, error) {
		for _, identity := range identities {
			i := find(members, identity)
			if i < 0 {
				return nil, fmt.Errorf("%s has no credential; `hedge keys list` shows who has", identity)
			}
			members[i].Key = ""
		}
		return members, nil
	})
}

func (f Folder) change(edit func([]Member) ([]Member, error)) error {
	if _, err := f.Members(); err != nil {
		return err // before a lock file is left in a folder that is something else
	}
	unlock, err := f.lock()
	if err != nil {
		return err
	}
	defer unlock()
	members, err := f.Members()
	if err == nil {
		members, err = edit(members)
	}
	if err != nil {
		return err
	}
	return f.save(members)
}

func (f Folder) admit(members []Member, identity events.Source) ([]Member, error) {
	if _, err := broker.ParseIdentity(identity.String()); err != nil {
		return nil, err
	}
	authority, err := f.read(caFile)
	if err != nil {
		return nil, err
	}
	public, seed, err := newKey()
	if err != nil {
		return nil, err
	}
	members = slices.DeleteFunc(members, func(m Member) bool { return m.Identity == identity })
	return append(members, Member{identity, public}), replace(f.CredentialPath(identity), broker.FormatCredential(identity, seed, authority))
}

func newKey() (public string, seed []byte, err error) {
	key, err := nkeys.CreateUser()
	if err == nil {
		public, err = key.PublicKey()
	}
	if err == nil {
		seed, err = key.Seed()
	}
	return public, seed, err
}

func (f Folder) save(members []Member) error {
	accounts, err := Accounts(members)
	if err != nil {
		return err
	}
	return errors.Join(replace(f.path(membersFile), formatMembers(members)), replace(f.path(accountsFile), []byte(accounts)))
}

// lock keeps two commands from losing each other's change.
func (f Folder) lock() (unlock func(), err error) {
	lock := flock.New(f.path(".lock"))
	if err := lock.Lock(); err != nil {
		return nil, fmt.Errorf("lock %s: %w", f, err)
	}
	return func() { lock.Close() }, nil
}

func (f Folder) has(name string) bool {
	_, err := os.Stat(f.path(name))
	return err == nil
}

// replace writes a file that only its owner can read. A reader sees the old one or the new.
func replace(path string, data []byte) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
