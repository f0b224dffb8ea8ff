package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"unicode"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/agent/turtlebot4"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/metrics"
)

// Exit codes, as those of hedge.
const (
	exitNo          = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// errNo ends a command that has printed its answer, and the answer is no.
var errNo = errors.New("no")

type cli struct {
	Version kong.VersionFlag `help:"Print the version."`

	Run    runCommand    `cmd:"" default:"withargs" help:"Drive the robot until interrupted. This is the default."`
	Doctor doctorCommand `cmd:"" help:"Check each link to the fleet and the robot, without moving it."`
	Estop  estopCommand  `cmd:"" help:"Cut the power to the wheels, or restore it."`
	Health healthCommand `cmd:"" help:"Ask a running agent, at its --metrics address, whether it is well."`
}

// console is where a command writes: results to Out, logs to Err.
type console struct {
	Out, Err io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(ctx, os.Args[1:], console{os.Stdout, os.Stderr}))
}

func run(ctx context.Context, args []string, c console) int {
	parser := kong.Must(&cli{},
		kong.Name("hedge-agent"), kong.Description("hedge-agent drives one TurtleBot4 as part of a fleet. The fleet's rules and map come from the broker."),
		kong.Writers(c.Out, c.Err),
		kong.Vars{"version": "hedge-agent " + events.ThisBuild().Version, "broker": broker.DefaultURL, "rosbridge": turtlebot4.DefaultURL},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c))
	command, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(c.Err, "hedge-agent: %s; see --help\n", printable(err.Error()))
		return exitBadInput
	}
	switch err := command.Run(); {
	case err == nil:
		return 0
	case errors.Is(err, errNo):
		return exitNo
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	default:
		fmt.Fprintln(c.Err, "hedge-agent:", printable(err.Error()))
		return exitBadInput
	}
}

// printable keeps text from the network from steering the terminal.
func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

type estopCommand struct {
	State string `arg:"" enum:"on,off" help:"on or off."`
	robotFlags
}

func (cmd *estopCommand) Run(ctx context.Context, c console) error {
	config, err := cmd.config()
	if err != nil {
		return err
	}
	if err := turtlebot4.EmergencyStop(ctx, config, cmd.State == "on"); err != nil {
		return fmt.Errorf("the emergency stop may not be %s: %w", cmd.State, err)
	}
	fmt.Fprintln(c.Out, "the emergency stop is", cmd.State)
	return nil
}

type healthCommand struct {
	Address string `arg:"" env:"HEDGE_METRICS" help:"The agent's --metrics address."`
}

func (cmd *healthCommand) Run(ctx context.Context, c console) error {
	if err := metrics.Check(ctx, cmd.Address, os.Getenv("HEDGE_METRICS_TOKEN")); err != nil {
		fmt.Fprintln(c.Out, printable(err.Error()))
		return errNo
	}
	fmt.Fprintln(c.Out, "ok")
	return nil
}
