package main

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/foxglove"
	"github.com/hedgefleet/hedge/internal/report"
	"github.com/hedgefleet/hedge/replay"
)

// encoder chooses what to write by the file's name and --table, and returns a function that writes it.
func (cmd *exportCommand) encoder(c console, log replay.Log) (func(io.Writer) error, error) {
	within, ending := replay.Range(cmd.rangeFlags), strings.ToLower(filepath.Ext(cmd.File))
	excerpt := log
	if within != (replay.Range{}) {
		excerpt = replay.Excerpt(log, within)
	}
	var encode func(io.Writer) error
	switch {
	case ending == ".mcap" && cmd.Table == "":
		encode = func(w io.Writer) error { return foxglove.Write(w, pastDamage(c, decoded(excerpt))) }
	case ending != ".csv" && cmd.Table == "":
		return func(w io.Writer) error { return events.WriteLog(w, excerpt) }, nil
	case ending != ".mcap" && cmd.Table == "orders":
		encode = func(w io.Writer) error { return report.Orders(w, pastDamage(c, log), within) }
	case ending != ".mcap" && cmd.Table == "ticks":
		encode = func(w io.Writer) error {
			return report.Ticks(w, log, within, func(damage error) { warnOfDamage(c, damage.Error()) })
		}
	default:
		return nil, errors.New("a CSV file holds one table; give --table orders or --table ticks, and a name that ends in .csv")
	}
	return func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		return cmp.Or(encode(buffered), buffered.Flush())
	}, refuseInputs(cmd.File, cmd.Log)
}
