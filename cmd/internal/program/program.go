package program

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Exit codes.
const (
	ExitNo          = 1 // the answer is no
	ExitBadInput    = 2 // or anything else that kept the command from answering
	ExitInterrupted = 130
)

// ErrNo ends a command that has printed its answer, and the answer is no.
var ErrNo = errors.New("no")

// Main calls run with the process's arguments, and exits with its code. A signal to end
// cancels the context, and a second one kills.
func Main(run func(context.Context, []string, Console) int) {
	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // asking for it would undo nohup
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], Console{Out: os.Stdout, Err: os.Stderr}))
}

// Run runs the command that the arguments choose from a kong grammar, and returns the exit
// code. The grammar may use ${version} and ${broker}, and its Run methods may take the
// context and the console.
func Run[Grammar any](ctx context.Context, name string, args []string, c Console, options ...kong.Option) int {
	parser := kong.Must(new(Grammar), append([]kong.Option{
		kong.Name(name), kong.Writers(c.Out, c.Err),
		kong.Vars{"version": name + " " + events.ThisBuild().Version, "broker": broker.DefaultURL},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c),
	}, options...)...)
	command, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(c.Err, "%s: %s; see --help\n", name, Printable(err.Error()))
		return ExitBadInput
	}
	switch err := command.Run(); {
	case err == nil:
		return 0
	case errors.Is(err, ErrNo):
		return ExitNo
	case errors.Is(err, context.Canceled):
		return ExitInterrupted
	default:
		fmt.Fprintf(c.Err, "%s: %s\n", name, Printable(err.Error()))
		return ExitBadInput
	}
}
