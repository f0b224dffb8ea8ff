// Command hedge checks, simulates, runs, operates and replays a fleet of mobile robots.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Exit codes.
const (
	exitNo          = 1 // the answer is no
	exitBadInput    = 2 // or anything else that kept the command from answering
	exitInterrupted = 130
)

// errNo ends a command that has printed its answer, and the answer is no.
var errNo = errors.New("no")

type cli struct {
	Version kong.VersionFlag `help:"Print the version."`

	Up    upCommand    `cmd:"" group:"Try" help:"Run a simulated fleet in real time."`
	Sim   simCommand   `cmd:"" group:"Try" help:"Simulate a fleet as fast as it goes, and judge the run."`
	Check checkCommand `cmd:"" group:"Try" help:"Prove that each robot's rules can be kept."`
	Map   mapCommand   `cmd:"" group:"Try" help:"Describe a Nav2 or MovingAI map."`

	operateCommands   `embed:"" group:"Operate"`
	logCommands       `embed:"" group:"Debug"`
	deployCommands    `embed:"" group:"Deploy"`
	dashboardCommands `embed:"" group:"Deploy"`
	standinCommands   `embed:"" group:"Deploy"`
	synthCommands     `embed:"" group:"Study"`
	benchCommands     `embed:"" group:"Study"`
	figuresCommands   `embed:"" group:"Study"`
}

// console is where a command writes: results to Out, progress and logs to Err.
type console struct {
	Out, Err io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt kills
	os.Exit(run(ctx, os.Args[1:], console{os.Stdout, os.Stderr}))
}

func run(ctx context.Context, args []string, c console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	parser := kong.Must(&cli{},
		kong.Name("hedge"), kong.Description("hedge coordinates a fleet of mobile robots under rules in temporal logic."),
		kong.Writers(c.Out, c.Err), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": "hedge " + events.ThisBuild().Version, "broker": broker.DefaultURL},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c))
	command, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(c.Err, "hedge: %s; see --help\n", printable(err.Error()))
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
		fmt.Fprintln(c.Err, "hedge:", printable(err.Error()))
		return exitBadInput
	}
}
