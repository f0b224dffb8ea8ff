package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/internal/input"
)

type initCommand struct {
	File string `arg:"" default:"fleet.yaml" help:"The file to write."`
}

func (initCommand) Help() string {
	return `  hedge init
  hedge init depot.yaml`
}

func (cmd *initCommand) Run(c console) error {
	file, err := os.OpenFile(cmd.File, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return &input.Error{File: cmd.File, Problem: "the file exists already", Mend: "name another, or remove this one first"}
	}
	if err != nil {
		return err
	}
	_, err = file.Write(examples.Starter)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	fmt.Fprintf(c.Out, `Wrote %s. Next:
  hedge check %[1]s   prove that its rules can be kept
  hedge sim %[1]s     simulate it
  hedge up %[1]s      run it in real time
  hedge keys %[1]s    make credentials for real robots
`, printable(cmd.File))
	return nil
}
