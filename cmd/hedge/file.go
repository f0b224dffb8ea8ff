package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
)

// create opens a file to write, or explains why it cannot. It replaces none of the command's inputs.
func create(path string, streams ...string) (*os.File, error) {
	if err := refuseInputs(path, streams...); err != nil {
		return nil, err
	}
	file, err := os.Create(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &input.Error{File: path, Problem: "cannot write the file: " + pathErr.Err.Error(), Mend: "name a file in a folder that exists and that you may write to"}
	}
	return file, err
}

// outputs are a command's files, each with where to keep it once it is open. They are made before the work, which may be long.
type outputs []struct {
	path string
	file **os.File
}

// create makes those that are named. The caller calls closeAll, even after an error.
func (o outputs) create(streams ...string) (closeAll func(), err error) {
	var made []*os.File
	for _, one := range o {
		if one.path != "" && err == nil {
			if *one.file, err = create(one.path, streams...); err == nil {
				made = append(made, *one.file)
			}
		}
	}
	return func() {
		for _, file := range made {
			file.Close()
		}
	}, err
}

// refuseInputs objects to an output that has been read whole, or is among some files that are read as streams.
func refuseInputs(path string, streams ...string) error {
	out, _ := os.Stat(path)
	same := func(name string) bool {
		in, err := os.Stat(name)
		return err == nil && os.SameFile(out, in)
	}
	if input.WasRead(out) || slices.ContainsFunc(streams, same) {
		return &input.Error{File: path, Problem: "that would replace a file that the command reads", Mend: "give another name"}
	}
	return nil
}

// saveWhole replaces a file only with a whole one, so a log file may also be its own source.
func saveWhole(path string, encode func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return writeFile(path, encode) // a pipe, a device or a link to nothing must stay what it is
	}
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	defer os.Remove(partial)
	if err := writeFile(partial, encode); err != nil {
		return err
	}
	return os.Rename(partial, path)
}

func writeFile(path string, encode func(io.Writer) error) error {
	file, err := create(path)
	if err != nil {
		return err
	}
	if err = encode(file); err == nil {
		_ = file.Sync() // A pipe or a device cannot be synced.
	}
	return errors.Join(err, file.Close())
}

// loadFleet reads a fleet file that is about to be run.
func loadFleet(path string) (*fleet.Fleet, error) {
	f, err := fleetfile.Load(path)
	if err != nil {
		return nil, err
	}
	return f, check.Size(f)
}
