package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

// licences returns those of the standard library and of every module that is linked,
// which ask to go with each binary copy.
func (t target) licences() ([]file, error) {
	const moduleAndFolder = `{{if .Standard}}go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`
	listed, err := t.goTool("list", "-deps", "-f", moduleAndFolder)
	if err != nil {
		return nil, err
	}
	var files []file
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		found, err := licencesIn(os.DirFS(folder), path.Join("licences", module))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", module, err)
		}
		if len(found) == 0 {
			fmt.Fprintf(os.Stderr, "release: warning: %s has no licence file\n", folder)
		}
		files = append(files, found...)
	}
	return files, nil
}

// licencesIn reads the licence files at the top of a module, and in a folder of them there.
func licencesIn(module fs.FS, prefix string) (files []file, err error) {
	err = fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		wanted := licenceName.MatchString(name) && path.Ext(name) != ".go"
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && !wanted:
			return fs.SkipDir
		case entry.IsDir() || !wanted:
			return nil
		}
		data, err := fs.ReadFile(module, name)
		files = append(files, file{path.Join(prefix, name), readable, data})
		return err
	})
	return files, err
}
