package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

type checkCommand struct {
	Fleet string `arg:"" help:"The fleet file."`
	jsonFlag
}

func (checkCommand) Help() string {
	return `Exits 1 if some rule cannot be kept, and shows how it goes wrong.

  hedge check fleet.yaml`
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
		printFinding(c.Out, finding)
	}
	if report.OK() {
		fmt.Fprintln(c.Out, "ok: each robot can keep its rules and serve its orders")
	}
	return verdict(report.OK())
}

func printFinding(w io.Writer, f check.Finding) {
	line := func(indent, format string, args ...any) {
		fmt.Fprintln(w, indent+printable(fmt.Sprintf(format, args...)))
	}
	kind, about := "no", some(f.Robots)
	if f.Warning {
		kind = "warning"
	}
	if len(f.Regions) > 0 {
		about += ", sent to " + some(f.Regions)
	}
	if about != "" {
		about += ": "
	}
	line("", "%s: %s%s", kind, about, f.Text)
	for _, rule := range f.Rules {
		line("  ", "line %d: %s", rule.Line, rule.Text)
	}
	if len(f.Play) > 0 {
		line("  ", "how it goes wrong:")
	}
	for i, step := range f.Play {
		line("    ", "%d. %s", i+1, step)
	}
	if len(f.Assume) > 0 {
		line("  ", "it would help to assume: %s", strings.Join(f.Assume, "  and  "))
	}
}

// some lists the first few names.
func some(names []string) string {
	const mostShown = 6
	if len(names) <= mostShown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:mostShown-1], ", "), len(names)-mostShown+1)
}
