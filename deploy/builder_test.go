//go:build compose

package deploy

import (
	"archive/tar"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// importBuilder makes a Go image from this machine's toolchain, so that the test needs no
// registry. The image also has the modules, as a proxy on disk, and the compiled packages.
func importBuilder(t *testing.T, name string) {
	goTool := func(args ...string) string {
		return strings.TrimSpace(run(t, []string{"CGO_ENABLED=0"}, "go", args...))
	}
	root, downloads, cache := goTool("env", "GOROOT"), filepath.Join(goTool("env", "GOMODCACHE"), "cache", "download"), goTool("env", "GOCACHE")
	goTool("mod", "download")
	zips := map[string]bool{}
	var manifest struct {
		Require []struct{ Path, Version string }
	}
	if err := json.Unmarshal([]byte(goTool("mod", "edit", "-json")), &manifest); err != nil {
		t.Fatal(err)
	}
	for _, m := range manifest.Require {
		zips[strings.ToLower(filepath.Join(m.Path, "@v", m.Version+".zip"))] = true
	}
	compiled := map[string]bool{}
	for path := range strings.FieldsSeq(goTool("list", "-trimpath", "-deps", "-export", "-f", "{{.Export}}", "./cmd/...")) {
		compiled[filepath.Base(path)] = true
	}

	docker := exec.Command("docker", "import", "--change", "ENV PATH=/go/bin HOME=/root GOCACHE=/cache GOPROXY=file:///modules GOTOOLCHAIN=local", "-", name)
	docker.Stderr = t.Output()
	pipe, err := docker.StdinPipe()
	if err == nil {
		err = docker.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	image := tar.NewWriter(pipe)
	err = errors.Join(
		image.WriteHeader(&tar.Header{Name: "tmp/", Typeflag: tar.TypeDir, Mode: 0o1777}),
		pack(image, root, "go", func(path string) bool {
			return !strings.HasPrefix(path, "test/") && !strings.HasPrefix(path, "src/cmd/") && !strings.Contains(path, "/testdata/") && !strings.HasSuffix(path, "_test.go")
		}),
		pack(image, downloads, "modules", func(path string) bool {
			return strings.HasSuffix(path, ".mod") || strings.HasSuffix(path, ".info") || zips[strings.ReplaceAll(path, "!", "")]
		}),
		pack(image, cache, "cache", func(path string) bool { return compiled[outputOf(filepath.Join(cache, path))] }),
		image.Close(), pipe.Close(), docker.Wait())
	t.Cleanup(func() { run(t, nil, "docker", "rmi", name) })
	if err != nil {
		t.Fatal(err)
	}
}

// outputOf names the build cache's file that a file is or, for an index entry, points to.
// Should the cache's form change, the build in the container is only slower.
func outputOf(path string) string {
	if strings.HasSuffix(path, "-a") {
		entry, _ := os.ReadFile(path)
		if words := strings.Fields(string(entry)); len(words) > 2 {
			return words[2] + "-d"
		}
	}
	return filepath.Base(path)
}

// pack adds some of a folder's files to an image.
func pack(image *tar.Writer, folder, as string, wanted func(path string) bool) error {
	return fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !wanted(path) {
			return err
		}
		file, err := os.Open(filepath.Join(folder, path))
		if err != nil {
			return err
		}
		defer file.Close()
		info, err := file.Stat()
		if err != nil {
			return err
		}
		if err := image.WriteHeader(&tar.Header{Name: as + "/" + path, Size: info.Size(), Mode: int64(info.Mode().Perm())}); err != nil {
			return err
		}
		_, err = io.Copy(image, file)
		return err
	})
}
