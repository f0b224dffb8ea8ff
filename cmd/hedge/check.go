package main

import (
	"cmp"
	"fmt"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

type checkCommand struct {
	Fleet string `arg:"" help:"The fleet file."`
	jsonFlag
}

func (cmd *checkCommand) Run(c console) error {
	f, err := fleetfile.Load(cmd.Fleet)
	if err != nil {
		return err
	}
	report, err := check.Fleet(f)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return cmp.Or(printJSON(c.Out, report), verdict(report.OK()))
	}
	for _, finding := range report.Findings {
		kind := "no"
		if finding.Warning {
			kind = "warning"
		}
		fmt.Fprintf(c.Out, "%s: %s: %s\n", kind, finding.Robot, printable(finding.Text))
	}
	if report.OK() {
		fmt.Fprintln(c.Out, "ok: each robot can keep its rules and serve its orders")
	}
	return verdict(report.OK())
}
