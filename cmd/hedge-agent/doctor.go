package main

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/site"
)

type doctorCommand struct {
	fleetFlags
	robotFlags
	Listen time.Duration `default:"4s" help:"How long to listen to the robot."`
	JSON   bool          `help:"Print the findings as JSON."`
}

func (doctorCommand) Help() string {
	return `Takes the agent's own flags and environment, and exits 1 if a check fails. Stop the agent first: a second listener can silence the robot's transforms.

  hedge-agent doctor --broker nats://lab:4222 --credential robot.ada.cred`
}

func (cmd *doctorCommand) Run(ctx context.Context, c program.Console) error {
	if cmd.Listen < time.Second {
		return fmt.Errorf("--listen %v is too short to measure a rate; give 1s or more", cmd.Listen)
	}
	findings, floor := cmd.examineFleet(ctx)
	ofRobot, err := ros.Examine(ctx, cmd.config(), floor, cmd.Listen)
	if err != nil {
		return err
	}
	findings = append(findings, ofRobot...)
	if cmd.JSON {
		err = json.NewEncoder(c.Out).Encode(findings)
	} else {
		for _, f := range findings {
			fmt.Fprintf(c.Out, "%-4s  %-10s  %s\n", f.Verdict, f.Check, program.Printable(f.Detail))
			if f.Mend != "" {
				fmt.Fprintf(c.Out, "%18s-> %s\n", "", f.Mend)
			}
		}
	}
	if slices.ContainsFunc(findings, func(f ros.Finding) bool { return f.Verdict == ros.Fail }) {
		return program.ErrNo
	}
	return err
}

// examineFleet follows the way to the fleet's map as far as it leads.
func (cmd *doctorCommand) examineFleet(ctx context.Context) (findings []ros.Finding, floor *site.Site) {
	found := func(check string, verdict ros.Verdict, detail, mend string) {
		findings = append(findings, ros.Finding{Check: check, Verdict: verdict, Detail: detail, Mend: mend})
	}
	id, err := cmd.identity()
	if err != nil {
		found("credential", ros.Fail, err.Error(), "`hedge keys FLEET` makes one for each robot and visitor; copy this robot's here")
		return findings, nil
	}
	conn, err := id.dial(cmd.Broker)
	if err != nil {
		check, mend := blame(err, cmd.Credential != "")
		found(check, ros.Fail, err.Error(), mend)
		return findings, nil
	}
	defer conn.Close()
	if trip, err := conn.NATS().RTT(); err != nil || trip > 100*time.Millisecond {
		found("broker", ros.Warn, "a round trip takes over 100 ms", "robots will stop often; use 5 GHz Wi-Fi, and turn its power saving off")
	} else {
		found("broker", ros.Pass, fmt.Sprintf("a round trip takes %v", trip.Round(10*time.Microsecond)), "")
	}
	if cmd.Credential == "" {
		found("credential", ros.Pass, "the broker asks for none", "")
	} else {
		found("credential", ros.Pass, "accepted as "+id.source.String(), "")
	}
	f, err := fetchFloor(ctx, conn)
	if err != nil {
		found("fleet", ros.Fail, err.Error(), "start `hedge context FLEET`, of the same version as this agent")
		return findings, nil
	}
	kind := "robot"
	_, named := f.Config.Robot(id.name)
	if cmd.Observe {
		kind = "visitor"
		_, named = f.Config.Visitor(id.name)
	}
	if named {
		found("fleet", ros.Pass, "it has the "+kind+" "+id.name, "")
	} else {
		found("fleet", ros.Fail, "it has no "+kind+" "+id.name, "add it to the fleet file under "+kind+"s:, and `hedge apply` that")
	}
	if !cmd.Observe {
		findings = append(findings, examineHearing(ctx, conn))
	}
	return findings, f.Site
}

// blame says which link a failure to connect lies in, and how to mend it.
func blame(err error, withCredential bool) (check, mend string) {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch refused := untrusted || errors.Is(err, nats.ErrAuthorization); {
	case refused && !withCredential:
		return "credential", "the broker asks for one: give --credential"
	case untrusted:
		return "credential", "it is another fleet's, or this computer's date is wrong; copy it again from the broker's keys"
	case refused:
		return "credential", "it has been revoked or replaced; copy it again from the broker's keys"
	case errors.Is(err, nats.ErrSecureConnWanted), errors.Is(err, nats.ErrNkeysNotSupported):
		return "credential", "this broker takes none; start it with --keys, or give --name in place of --credential"
	}
	return "broker", "name it with --broker, and see that it listens beyond loopback and that no firewall closes its port"
}
