package main

import (
	"context"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/cmd/internal/program"
)

type cli struct {
	Version kong.VersionFlag `help:"Print the version."`

	Up    upCommand    `cmd:"" group:"Try" help:"Run a simulated fleet in real time."`
	Sim   simCommand   `cmd:"" group:"Try" help:"Simulate a fleet as fast as it goes, and judge the run."`
	Check checkCommand `cmd:"" group:"Try" help:"Prove that each robot's rules can be kept."`
	Edit  editCommand  `cmd:"" group:"Try" help:"Draw a fleet on its map, in a browser."`
	Map   mapCommand   `cmd:"" group:"Try" help:"Describe a Nav2 or MovingAI map, or an Open-RMF building."`

	operateCommands   `embed:"" group:"Operate"`
	logCommands       `embed:"" group:"Debug"`
	deployCommands    `embed:"" group:"Deploy"`
	dashboardCommands `embed:"" group:"Deploy"`
	standinCommands   `embed:"" group:"Deploy"`
	VDA5050           vda5050Command `cmd:"" name:"vda5050" group:"Deploy" help:"Drive vehicles that speak VDA 5050 over MQTT."`
	Sweep             sweepCommand   `cmd:"" group:"Study" help:"Simulate a fleet under many settings and seeds."`
	synthCommands     `embed:"" group:"Study"`
	benchCommands     `embed:"" group:"Study"`
	figuresCommands   `embed:"" group:"Study"`
}

// console is where a command writes.
type console = program.Console

// errNo ends a command that has printed its answer, and the answer is no.
var errNo = program.ErrNo

func printable(text string) string { return program.Printable(text) }

func main() { program.Main(run) }

func run(ctx context.Context, args []string, c console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	return program.Run[cli](ctx, "hedge", args, c, kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Description("hedge coordinates a fleet of mobile robots under rules in temporal logic."))
}
