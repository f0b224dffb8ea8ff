package program

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

type ending struct {
	How string `arg:""`
}

func (e *ending) Run(ctx context.Context, c Console) error {
	fmt.Fprint(c.Out, "ran")
	return map[string]error{
		"no":          fmt.Errorf("wrapped: %w", ErrNo),
		"interrupted": ctx.Err(),
		"badly":       errors.New("line one\n\x1b[2Jline two"),
	}[e.How]
}

func TestEachOutcomeHasItsCodeAndWords(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for args, want := range map[string]struct {
		code     int
		out, err string
	}{
		"well":        {0, "ran", ""},
		"no":          {1, "ran", ""},
		"interrupted": {130, "ran", ""},
		"badly":       {2, "ran", "end: line one\n\ufffd[2Jline two\n"},
		"well --fast": {2, "", "end: unknown flag --fast; see --help\n"},
	} {
		var out, err strings.Builder
		code := Run[ending](ctx, "end", strings.Fields(args), Console{Out: &out, Err: &err})
		if code != want.code || out.String() != want.out || err.String() != want.err {
			t.Errorf("%s: exit %d, %q, %q; want %+v", args, code, &out, &err, want)
		}
	}
}
