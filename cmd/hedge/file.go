package main

import (
	"errors"
	"io/fs"
	"os"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
)

// create opens a file to write, or explains why it cannot.
func create(path string) (*os.File, error) {
	file, err := os.Create(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &input.Error{File: path, Problem: "cannot write the file: " + pathErr.Err.Error(), Mend: "name a file in a folder that exists and that you may write to"}
	}
	return file, err
}

// loadFleet reads a fleet file that is about to be run.
func loadFleet(path string) (*fleet.Fleet, error) {
	f, err := fleetfile.Load(path)
	if err != nil {
		return nil, err
	}
	return f, check.Size(f)
}
