package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	programs    = []string{"./cmd/hedge", "./cmd/hedge-agent"}
	versionForm = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)
	targetForm  = regexp.MustCompile(`^(\w+)/(\w+)$`)
)

func main() {
	out := flag.String("out", "dist", "the folder for the archives and their checksums")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64", "the systems to build for")
	flag.Parse()
	if flag.NArg() != 1 || !versionForm.MatchString(flag.Arg(0)) {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/release [flags] v1.2.3")
		flag.PrintDefaults()
		os.Exit(2)
	}
	if err := release(flag.Arg(0), strings.Split(*targets, ","), *out); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version string, targets []string, out string) error {
	if _, err := os.Stat(programs[0]); err != nil {
		return fmt.Errorf("run this at the root of the checkout: %w", err)
	}
	if err := os.MkdirAll(out, 0o750); err != nil {
		return err
	}
	var sums []byte
	for _, name := range targets {
		parts := targetForm.FindStringSubmatch(name)
		if parts == nil {
			return fmt.Errorf("%q is not a target such as linux/arm64", name)
		}
		t := target{system: parts[1], arch: parts[2]}
		folder := strings.Join([]string{"hedge", version, t.system, t.arch}, "_")
		files, err := t.contents(version)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		packed, err := archive(folder, files)
		path := filepath.Join(out, folder+".tar.gz")
		if err == nil {
			err = os.WriteFile(path, packed, 0o666)
		}
		if err != nil {
			return err
		}
		fmt.Println(path)
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(packed), filepath.Base(path))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}
