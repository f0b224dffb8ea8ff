package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/internal/editor"
	"github.com/hedgefleet/hedge/internal/input"
)

type initCommand struct {
	File string `arg:"" default:"fleet.yaml" help:"The file to write."`
	mapFlags
}

// mapFlags is embedded in each command that can begin a fleet file on a map.
type mapFlags struct {
	Map  string  `placeholder:"MAP" help:"Begin a new fleet on this Nav2 or MovingAI map, or in this Open-RMF building."`
	Cell float64 `placeholder:"METRES" help:"The side of a MovingAI map's cells."`
}

func (initCommand) Help() string {
	return `With --map it finds connected places for robots, stations and a charger, and writes orders to try.

  hedge init
  hedge init depot.yaml --map maps/depot.yaml`
}

func (cmd *initCommand) Run(c console) (err error) {
	text := examples.Starter
	if cmd.Map != "" {
		if text, err = editor.Furnished(cmd.File, cmd.Map, cmd.Cell); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(cmd.File, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return &input.Error{File: cmd.File, Problem: "the file exists already", Mend: "name another, or remove this one first"}
	}
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	fmt.Fprintf(c.Out, `Wrote %s. Next:
  hedge edit %[1]s    change it in a browser
  hedge check %[1]s   prove that its rules can be kept
  hedge sim %[1]s     simulate it
  hedge up %[1]s      run it in real time
  hedge keys %[1]s    make credentials for real robots
`, printable(cmd.File))
	return nil
}
