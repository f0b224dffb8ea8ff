package editor

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/yamledit"
)

// Apply gives a configuration to the running fleet. In a dry run it only says what would change.
type Apply func(ctx context.Context, f *fleet.Fleet, dryRun bool) (Verdict, error)

// Verdict is what the running fleet makes of a draft.
type Verdict struct {
	Text    string `json:"text"`
	Refused bool   `json:"refused"` // It would have to be forced, and nothing has changed.
}

// Editor edits one fleet file. It is safe for concurrent use.
type Editor struct {
	apply Apply

	mu        sync.Mutex
	draft     draft
	review    review
	reviewing chan struct{} // It is closed when the review under way ends, and nil while there is none.
	trial     *trial
}

var errStale = errors.New("the draft has changed in another window; look again, and repeat the change")

// Open reads the fleet file at a path. If blank is not nil, it is the text of a file that does
// not exist yet. Close the editor afterwards.
func Open(path string, blank []byte, apply Apply) (*Editor, error) {
	// Revisions start from the clock, so that a page left open from an earlier run is out of date.
	e := &Editor{apply: apply, draft: draft{file: &file{path: path}, revision: int(time.Now().Unix())}}
	if err := e.draft.reload(); err != nil {
		return nil, err
	}
	switch exists := e.draft.file.exists; {
	case exists && blank != nil:
		return nil, &input.Error{File: path, Problem: "the file exists already", Mend: "leave --map out to edit it, or name another"}
	case !exists && blank == nil:
		return nil, &input.Error{File: path, Problem: "there is no such file", Mend: "begin one on a map with --map, or write one with `hedge init`"}
	case !exists:
		doc, err := yamledit.Parse(string(blank))
		if err != nil {
			return nil, err
		}
		e.draft.step(doc)
	}
	_, err := e.draft.ground()
	return e, err
}

// Close ends the simulation, if one is running, and returns the draft if it has changes that are not saved.
func (e *Editor) Close() (unsaved string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.endTrial()
	if e.draft.unsaved() && len(e.draft.undone) > 0 {
		return e.draft.doc.String()
	}
	return ""
}

func (e *Editor) endTrial() {
	if e.trial != nil {
		e.trial.stop()
		e.trial = nil
	}
}

// fleet reads the draft as a fleet that is about to run.
func (e *Editor) fleet() (*fleet.Fleet, error) {
	f, err := fleetfile.Parse(e.draft.file.path, []byte(e.draft.doc.String()))
	if err != nil {
		return nil, err
	}
	return f, check.Size(f)
}

// latestReview returns the newest review, after waiting a while for one of the present draft.
// Only one runs at a time, and revisions that pass meanwhile get none.
func (e *Editor) latestReview(ctx context.Context) review {
	const patience = 2 * time.Second
	e.mu.Lock()
	if e.review.Revision == e.draft.revision {
		defer e.mu.Unlock()
		return e.review
	}
	if e.reviewing == nil {
		e.reviewing = make(chan struct{})
		go e.makeReview(e.draft.file.path, e.draft.doc, e.draft.revision)
	}
	done := e.reviewing
	e.mu.Unlock()
	select {
	case <-done:
	case <-ctx.Done():
	case <-time.After(patience):
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.review
}

func (e *Editor) makeReview(path string, doc *yamledit.Document, revision int) {
	made := newReview(path, doc, revision)
	e.mu.Lock()
	defer e.mu.Unlock()
	close(e.reviewing)
	e.review, e.reviewing = made, nil
}
