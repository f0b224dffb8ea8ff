package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const versionVariable = "github.com/hedgefleet/hedge/events.version"

type target struct{ system, arch string }

// contents builds the programs, and gathers the papers that go with them.
func (t target) contents(version string) ([]file, error) {
	built, err := os.MkdirTemp("", "hedge-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(built)
	if _, err := t.goTool("build", "-trimpath", "-ldflags=-s -w -X "+versionVariable+"="+version, "-o", built); err != nil {
		return nil, err
	}
	files, err := t.licences()
	add := func(path string, mode int64) {
		data, readErr := os.ReadFile(path)
		files, err = append(files, file{filepath.Base(path), mode, data}), errors.Join(err, readErr)
	}
	add("LICENSE", readable)
	add("NOTICE", readable)
	for _, program := range programs {
		add(filepath.Join(built, filepath.Base(program)), executable)
	}
	return files, err
}

// goTool runs a go command on the programs.
func (t target) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", append(args, programs...)...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(out), nil
}
