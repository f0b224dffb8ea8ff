package main

import (
	"fmt"
	"slices"
	"text/tabwriter"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

type keysCommand struct {
	Dir    keys.Folder       `default:"keys" env:"HEDGE_KEYS" placeholder:"DIR" help:"The keys folder."`
	Make   keysMakeCommand   `cmd:"" default:"withargs" help:"Make the credentials that a fleet lacks. The word make may be left out."`
	Add    keysAddCommand    `cmd:"" help:"Make a credential, or a new one after a revocation."`
	Revoke keysRevokeCommand `cmd:"" help:"Shut a credential out."`
	List   keysListCommand   `cmd:"" help:"List the credentials."`
}

func (keysCommand) Help() string {
	return `A running broker follows changes to its keys folder within a second.

  hedge keys fleet.yaml
  hedge keys add operator.night-shift tracker.ceiling
  hedge keys revoke robot.bo`
}

type keysMakeCommand struct {
	Fleet string   `arg:"" default:"fleet.yaml" help:"The fleet file."`
	Host  []string `placeholder:"NAME" help:"A name or address by which NATS clients other than hedge's reach a broker. May be repeated."`
}

func (keysMakeCommand) Help() string {
	return `  hedge keys make fleet.yaml`
}

func (cmd *keysMakeCommand) Run(parent *keysCommand, c console) error {
	f, err := fleetfile.Load(cmd.Fleet)
	if err != nil {
		return err
	}
	wanted := participants(f.Config)
	made, err := parent.Dir.Ensure(cmd.Host, wanted...)
	if err != nil {
		return err
	}
	printCredentials(c, parent.Dir, made)
	passwords, err := parent.Dir.EnsureLogins(logins(f.Config))
	if err != nil {
		return err
	}
	for _, path := range passwords {
		fmt.Fprintln(c.Out, printable(path))
	}
	if len(made)+len(passwords) == 0 {
		fmt.Fprintln(c.Err, "No credential is missing.")
	}
	members, err := parent.Dir.Members()
	for _, m := range members {
		switch needed := slices.Contains(wanted, m.Identity); {
		case needed && m.Revoked():
			fmt.Fprintf(c.Err, "%s is revoked; `hedge keys add %[1]s` lets it in again.\n", m.Identity)
		case !needed && !m.Revoked() && m.Identity.Role == events.RoleRobot:
			fmt.Fprintf(c.Err, "%s is not in the fleet; `hedge keys revoke %[1]s` shuts it out.\n", m.Identity)
		}
	}
	return err
}

func participants(config fleet.Config) []events.Source {
	all := []events.Source{events.Service, cliSource, dashboardSource}
	for _, robot := range config.Robots {
		all = append(all, events.Source{Role: events.RoleRobot, Name: robot.Name})
	}
	if len(config.Vehicles()) > 0 {
		all = append(all, robotSource(fleet.MasterControl))
	}
	for _, visitor := range config.Visitors {
		all = append(all, events.Source{Role: events.RoleTracker, Name: visitor.Name})
	}
	for _, facility := range config.Facilities() {
		all = append(all, events.Source{Role: events.RoleFacility, Name: facility})
	}
	return all
}

// logins lists who may use the broker's MQTT.
func logins(config fleet.Config) (all []keys.Login) {
	for _, robot := range config.Vehicles() {
		all = append(all, keys.Login{Robot: robot.Name, Topic: robot.VDA5050.Topic()})
	}
	if len(all) > 0 {
		all = append(all, keys.Login{Robot: fleet.MasterControl})
	}
	return all
}

func printCredentials(c console, dir keys.Folder, identities []events.Source) {
	for _, identity := range identities {
		fmt.Fprintln(c.Out, printable(dir.CredentialPath(identity)))
	}
}

type identityArguments struct {
	Identities []string `arg:"" name:"role.name" help:"Whose. The role is robot, operator, context, tracker or facility."`
}

func (a identityArguments) parse() ([]events.Source, error) {
	var identities []events.Source
	for _, text := range slices.Compact(slices.Sorted(slices.Values(a.Identities))) {
		identity, err := broker.ParseIdentity(text)
		if err != nil {
			return nil, err
		}
		identities = append(identities, identity)
	}
	return identities, nil
}

type keysAddCommand struct{ identityArguments }

func (keysAddCommand) Help() string {
	return `  hedge keys add operator.night-shift tracker.ceiling`
}

func (cmd *keysAddCommand) Run(parent *keysCommand, c console) error {
	identities, err := cmd.parse()
	if err == nil {
		err = parent.Dir.Add(identities...)
	}
	if err == nil {
		printCredentials(c, parent.Dir, identities)
	}
	return err
}

type keysRevokeCommand struct{ identityArguments }

func (keysRevokeCommand) Help() string {
	return `  hedge keys revoke robot.bo`
}

func (cmd *keysRevokeCommand) Run(parent *keysCommand, c console) error {
	identities, err := cmd.parse()
	if err == nil {
		err = parent.Dir.Revoke(identities...)
	}
	if err == nil {
		fmt.Fprintf(c.Out, "Revoked %s. A broker on another machine needs the folder's broker/ copied to it again.\n", count(len(identities), "credential"))
	}
	return err
}

type keysListCommand struct{ jsonFlag }

func (keysListCommand) Help() string {
	return `  hedge keys list --json`
}

func (cmd *keysListCommand) Run(parent *keysCommand, c console) error {
	members, err := parent.Dir.Members()
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c.Out, append([]keys.Member{}, members...))
	}
	table := tabwriter.NewWriter(c.Out, 0, 0, 2, ' ', 0)
	for _, m := range members {
		if m.Revoked() {
			m.Key = "revoked"
		}
		fmt.Fprintf(table, "%s\t%s\n", m.Identity, m.Key)
	}
	return table.Flush()
}
