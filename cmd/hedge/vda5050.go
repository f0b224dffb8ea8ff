package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/vda5050"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type vda5050Command struct {
	Run    vda5050RunCommand    `cmd:"" default:"withargs" help:"Drive the fleet's vehicles. The word run may be left out."`
	Doctor vda5050DoctorCommand `cmd:"" help:"Say what vehicles send, and what is wrong with it. It moves nothing."`
}

func (vda5050Command) Help() string {
	return `  hedge vda5050 --mqtt mqtt://127.0.0.1:1883
  hedge vda5050 doctor fleet.yaml`
}

// mqttFlags is embedded in each command that talks to an MQTT broker.
type mqttFlags struct {
	MQTT         string `name:"mqtt" env:"HEDGE_MQTT" default:"mqtt://127.0.0.1:1883" placeholder:"URL" help:"The MQTT broker: mqtt://HOST:PORT, or mqtts:// for TLS."`
	MQTTUser     string `name:"mqtt-user" env:"HEDGE_MQTT_USER" placeholder:"NAME" help:"The user name at the site's own MQTT broker."`
	MQTTPassword string `name:"mqtt-password-file" env:"HEDGE_MQTT_PASSWORD_FILE" placeholder:"FILE" help:"The file that holds that user's password."`
	MQTTCA       string `name:"mqtt-ca" env:"HEDGE_MQTT_CA" placeholder:"FILE" help:"The certificate of that broker's authority, if this machine does not trust it."`
}

func robotSource(name string) events.Source { return events.Source{Role: events.RoleRobot, Name: name} }

// login is how a robot, or the master control, gets into the MQTT broker. Unless the flags name
// another's, that is hedge's own, with the password that lies beside the robot's credential in a folder.
func (f mqttFlags) login(folder keys.Folder, robot string) (vda5050.MQTT, error) {
	const mostBytes = 1 << 20
	login, passwordFile := vda5050.MQTT{URL: f.MQTT, User: f.MQTTUser}, f.MQTTPassword
	if folder != "" && f.MQTTUser == "" && f.MQTTCA == "" && strings.HasPrefix(f.MQTT, "mqtts:") {
		credential, err := broker.LoadCredential(folder.CredentialPath(robotSource(robot)))
		if err != nil {
			return login, err
		}
		login.User, login.TLS, passwordFile = robot, credential.TLS(), cmp.Or(passwordFile, folder.PasswordPath(robot))
	}
	if passwordFile != "" {
		password, err := input.ReadText(passwordFile, mostBytes)
		if err != nil {
			return login, err
		}
		if login.Password = strings.TrimRight(password, "\r\n"); login.User == "" {
			return login, errors.New("--mqtt-password-file needs a --mqtt-user")
		}
	}
	if f.MQTTCA != "" {
		certificate, err := input.ReadFile(f.MQTTCA, mostBytes)
		if err != nil {
			return login, err
		}
		if login.TLS = (&tls.Config{RootCAs: x509.NewCertPool()}); !login.TLS.RootCAs.AppendCertsFromPEM(certificate) {
			return login, &input.Error{File: f.MQTTCA, Problem: "it holds no certificate", Mend: "name a PEM file"}
		}
		if !strings.HasPrefix(f.MQTT, "mqtts:") {
			return login, errors.New("--mqtt-ca is for TLS: give --mqtt as mqtts://HOST:PORT")
		}
	}
	return login, nil
}

// folderOf is the folder that holds a credential, if there is one.
func folderOf(credential string) keys.Folder {
	if credential == "" {
		return ""
	}
	return keys.Folder(filepath.Dir(credential))
}

type vda5050RunCommand struct {
	mqttFlags
	brokerFlags
	metrics.Flags
}

func (vda5050RunCommand) Help() string {
	return `It takes the fleet from the log, and waits for both brokers. With a credential, which is
robot.vda5050.cred, it looks beside that for each vehicle's.

  hedge vda5050 run --mqtt mqtts://hub:8883 --broker nats://hub:4222 --credential keys/robot.vda5050.cred`
}

func (cmd *vda5050RunCommand) Run(ctx context.Context, c console) error {
	folder := folderOf(cmd.Credential)
	login, err := cmd.login(folder, fleet.MasterControl)
	if err != nil {
		return err
	}
	set, observe := vda5050Metrics()
	stop, err := cmd.Serve(set)
	if err != nil {
		return err
	}
	defer stop()
	return vda5050.Run(ctx, vda5050.Options{MQTT: login, Log: partLog(c.Err), Observe: observe, Dial: func(robot string) (*broker.Conn, error) {
		flags := cmd.brokerFlags
		if folder != "" && robot != fleet.MasterControl {
			flags.Credential = folder.CredentialPath(robotSource(robot))
			if _, err := os.Stat(flags.Credential); errors.Is(err, fs.ErrNotExist) {
				return nil, fmt.Errorf("%s is missing; make it with `hedge keys FLEET`, and put it there", flags.Credential)
			}
		}
		return flags.dialAs(robotSource(robot), nats.RetryOnFailedConnect(true))
	}})
}

func vda5050Metrics() (*metrics.Set, func(vda5050.Figures)) {
	var latest atomic.Pointer[vda5050.Figures]
	latest.Store(&vda5050.Figures{Trouble: errors.New("starting")})
	set := metrics.New("vda5050")
	set.Health(func() error { return latest.Load().Trouble })
	set.GaugeFunc("vehicles", "Vehicles in the fleet.", func() float64 { return float64(latest.Load().Vehicles) })
	set.GaugeFunc("vehicles_heard", "Vehicles that are heard.", func() float64 { return float64(latest.Load().Heard) })
	set.CounterFunc("received_total", "MQTT messages received.", func() float64 { return float64(latest.Load().Received) })
	set.CounterFunc("sent_total", "MQTT messages sent.", func() float64 { return float64(latest.Load().Sent) })
	set.CounterFunc("malformed_total", "Messages skipped as unreadable or incomplete.", func() float64 { return float64(latest.Load().Malformed) })
	set.CounterFunc("oversized_total", "Messages skipped for their size.", func() float64 { return float64(latest.Load().Oversized) })
	set.CounterFunc("foreign_total", "Messages skipped as another vehicle's or version's.", func() float64 { return float64(latest.Load().Foreign) })
	return set, func(f vda5050.Figures) { latest.Store(&f) }
}
