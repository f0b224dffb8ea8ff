package need

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Shared returns the absolute path of the folder "shared" beside the checkout,
// which holds the benchmarks and their data.
func Shared(t testing.TB) string {
	t.Helper()
	shared := filepath.Join(filepath.Dir(Checkout(t)), "shared")
	if info, err := os.Stat(shared); err != nil || !info.IsDir() {
		missing(t, "the benchmark data in "+shared)
	}
	return shared
}

// Program returns the path of a program on the PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name+" on the PATH")
	}
	return path
}

// Checkout finds the module's root above the folder that the test runs in.
func Checkout(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("the test does not run inside the checkout")
	return ""
}

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs %s, and no test may be skipped under CI=true", what)
	}
	t.Skipf("needs %s", what)
}
