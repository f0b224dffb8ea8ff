package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// miniature makes a checkout whose programs only print their version, which is quick to build.
// It has the real events/build.go, so that the stamp is known to reach it.
func miniature(t *testing.T) {
	build, err := os.ReadFile("../../events/build.go")
	must(t, err)
	const program = `package main
import ("fmt"; "example.com/lib"; "github.com/hedgefleet/hedge/events")
func main() { fmt.Print(lib.Says, events.ThisBuild().Version) }`
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"go.mod":  "module github.com/hedgefleet/hedge\ngo 1.26\nrequire example.com/lib v0.0.0\nreplace example.com/lib => ./lib",
		"LICENSE": "ours", "NOTICE": "notice",
		"events/build.go": string(build), "cmd/hedge/main.go": program, "cmd/hedge-agent/main.go": program,
		"lib/go.mod": "module example.com/lib", "lib/lib.go": "package lib\nconst Says = `this is `", "lib/LICENSE.md": "theirs",
	} {
		must(t, errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)))
	}
}

func TestArchiveHoldsStampedProgramsAndLicences(t *testing.T) {
	if testing.Short() {
		t.Skip("links two programs")
	}
	need.Program(t, "go")
	miniature(t)
	must(t, release("v1.2.3", []string{runtime.GOOS + "/" + runtime.GOARCH}, "dist"))

	folder := "hedge_v1.2.3_" + runtime.GOOS + "_" + runtime.GOARCH
	packed, err := os.ReadFile("dist/" + folder + ".tar.gz")
	must(t, err)
	if sums, _ := os.ReadFile("dist/SHA256SUMS"); string(sums) != fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(packed), folder) {
		t.Errorf("the checksums are %q", sums)
	}
	files := unpack(t, packed, folder)
	for name, want := range map[string]string{"LICENSE": "ours", "NOTICE": "notice", "licences/example.com/lib/LICENSE.md": "theirs"} {
		if string(files[name].data) != want {
			t.Errorf("%s is %q, among %q", name, files[name].data, slices.Sorted(maps.Keys(files)))
		}
	}
	for _, name := range []string{"hedge", "hedge-agent"} {
		must(t, os.WriteFile(name, files[name].data, os.FileMode(files[name].mode)))
		if out, err := exec.CommandContext(t.Context(), "./"+name).Output(); string(out) != "this is v1.2.3" {
			t.Errorf("%s says %q, %v", name, out, err)
		}
	}
}

func unpack(t *testing.T, packed []byte, folder string) map[string]file {
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	must(t, err)
	files := map[string]file{}
	for r := tar.NewReader(zip); ; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			return files
		}
		must(t, err)
		data, err := io.ReadAll(r)
		must(t, err)
		name, inside := strings.CutPrefix(header.Name, folder+"/")
		if !inside {
			t.Errorf("%s is not in the folder %s", name, folder)
		}
		files[name] = file{name, header.Mode, data}
	}
}
