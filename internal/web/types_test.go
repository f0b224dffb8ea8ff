package web

import (
	"os/exec"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

// The checker is TypeScript's port to Go; .ci/run says how to install it.
func TestThePagesTypesAgree(t *testing.T) {
	if out, err := exec.CommandContext(t.Context(), need.Program(t, "tsgo"), "--project", ".").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
