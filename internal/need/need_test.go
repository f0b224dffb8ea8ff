package need_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

// recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	outcome string
}

func (r *recorder) Skipf(string, ...any)  { r.outcome = "skipped"; runtime.Goexit() }
func (r *recorder) Fatalf(string, ...any) { r.outcome = "failed"; runtime.Goexit() }

func outcome(t *testing.T, test func(testing.TB) string) string {
	r, done := &recorder{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		r.outcome = test(r)
	}()
	<-done
	return r.outcome
}

func TestWhatIsMissingSkipsExceptInCI(t *testing.T) {
	parent := t.TempDir()
	inside := filepath.Join(parent, "checkout", "package")
	if err := os.MkdirAll(inside, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(parent, "checkout", "go.mod"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	t.Chdir(inside)
	t.Setenv("PATH", inside)
	program := func(t testing.TB) string { return need.Program(t, "tool") }

	for ci, want := range map[string]string{"": "skipped", "true": "failed"} {
		t.Setenv("CI", ci)
		if a, b := outcome(t, need.Shared), outcome(t, program); a != want || b != want {
			t.Errorf("CI=%q: Shared %s and Program %s, want both %s", ci, a, b, want)
		}
	}

	shared, tool := filepath.Join(parent, "shared"), filepath.Join(inside, "tool")
	if err := os.Mkdir(shared, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(tool, nil, 0o755); err != nil {
		t.Fatal(err)
	}
	if a, b := outcome(t, need.Shared), outcome(t, program); a != shared || b != tool {
		t.Errorf("got %s and %s, want %s and %s", a, b, shared, tool)
	}
}
