package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/metrics"
	"github.com/hedgefleet/hedge/replay"
)

type dashboardCommands struct {
	Dashboard dashboardCommand `cmd:"" help:"Show and operate a running fleet in a browser."`
}

type dashboardCommand struct {
	httpFlags
	brokerFlags
	metrics.Flags
}

func (dashboardCommand) Help() string {
	return `Serves the page until interrupted. It waits for the broker, and outlives it.

  hedge dashboard
  hedge dashboard --http 0.0.0.0:8080 --token-file token.txt`
}

func (cmd *dashboardCommand) Run(ctx context.Context, c console) error {
	if cmd.Credential != "" { // waiting would not mend it
		if _, err := cmd.loadCredential(dashboardSource.Role); err != nil {
			return err
		}
	}
	web, err := cmd.listen(c)
	if err != nil {
		return err
	}
	defer web.Close()
	live, set := dashboard.NewLive(replay.Describe), metrics.New("dashboard")
	set.Health(live.Ready)
	stopMetrics, err := cmd.Serve(set)
	if err != nil {
		return err
	}
	defer stopMetrics()
	web.serve(live.Handler(web.access))
	fmt.Fprintln(c.Out, "Dashboard:", web.link())
	said := ""
	live.Run(ctx, func() (*broker.Conn, error) {
		conn, err := cmd.dialAs(dashboardSource)
		news := "connected to the broker"
		if err != nil {
			news = "waiting: " + printable(err.Error())
		}
		if news != said {
			said = news
			fmt.Fprintln(c.Err, news)
		}
		return conn, err
	})
	return nil
}

// serveReplay shows a log file in a browser until interrupted. A long log is served while
// the rest of it is being read.
func serveReplay(ctx context.Context, c console, log string, flags httpFlags) error {
	web, err := flags.listen(c)
	if err != nil {
		return err
	}
	defer web.Close()
	recording, read := dashboard.NewRecording(replay.Describe), make(chan error, 1)
	go func() { read <- recording.Read(ctx, events.ReadFile(log)) }()
	if err := recording.Wait(); err != nil {
		if _, named := errors.AsType[*input.Error](err); named || errors.Is(err, events.ErrCutOff) {
			return err
		}
		return fmt.Errorf("%s: %w", log, err)
	}
	web.serve(recording.Handler(web.access))
	fmt.Fprintln(c.Out, "Replay:", web.link())
	if err := <-read; err != nil && ctx.Err() == nil {
		fmt.Fprintln(c.Err, "warning:", printable(err.Error()))
	}
	<-ctx.Done()
	return nil
}
