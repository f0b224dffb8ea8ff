package editor

import (
	"context"
	"errors"
	"net/http"

	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/internal/web"
)

// request is the body of every POST.
type request struct {
	Revision int    `json:"revision"` // It is that of the draft that the page shows.
	Edits    []edit `json:"edits"`
}

// outcome is the answer to every POST.
type outcome struct {
	sheet
	Verdict Verdict `json:"verdict,omitzero"`
}

// Handler serves the page and its API under the dashboard's rules, and a simulated draft under /trial/.
// Only the full token opens the draft.
func (e *Editor) Handler(access dashboard.Access) http.Handler {
	api := http.NewServeMux()
	api.HandleFunc("GET /api/draft", func(w http.ResponseWriter, r *http.Request) {
		e.mu.Lock()
		s := e.draft.sheet()
		e.mu.Unlock()
		web.Answer(w, r, s)
	})
	api.HandleFunc("GET /api/draft/ground", func(w http.ResponseWriter, r *http.Request) {
		e.mu.Lock()
		layout, err := e.draft.ground()
		e.mu.Unlock()
		respond(w, r, layout, err)
	})
	api.HandleFunc("GET /api/draft/review", func(w http.ResponseWriter, r *http.Request) {
		web.Answer(w, r, e.latestReview(r.Context()))
	})
	for name, act := range map[string]func(request) error{
		"edit":   func(r request) error { return e.draft.change(r.Edits) },
		"undo":   func(request) error { return e.draft.undo() },
		"redo":   func(request) error { return e.draft.redo() },
		"save":   func(request) error { return e.draft.save() },
		"reload": func(request) error { return e.draft.reload() },
		"start":  func(request) error { return e.simulate(access) },
		"stop":   func(request) error { e.endTrial(); return nil },
	} {
		api.Handle("POST /api/draft/"+name, e.post(func(_ context.Context, r request) (Verdict, error) { return Verdict{}, act(r) }))
	}
	api.Handle("POST /api/draft/preview", e.post(func(ctx context.Context, _ request) (Verdict, error) { return e.offer(ctx, true) }))
	api.Handle("POST /api/draft/apply", e.post(func(ctx context.Context, _ request) (Verdict, error) { return e.offer(ctx, false) }))

	mux := http.NewServeMux()
	mux.Handle("/", web.Serve(api, web.Access{Token: access.Token, Hosts: access.Hosts}))
	mux.Handle("/{$}", http.RedirectHandler("edit.html", http.StatusFound))
	mux.HandleFunc("/trial/", func(w http.ResponseWriter, r *http.Request) {
		e.mu.Lock()
		running := e.trial
		e.mu.Unlock()
		if running == nil {
			http.Error(w, "The simulation has ended. Start another from the editor.", http.StatusGone)
			return
		}
		http.StripPrefix("/trial", running.dashboard).ServeHTTP(w, r)
	})
	return mux
}

func (e *Editor) simulate(access dashboard.Access) error {
	f, err := e.fleet()
	if err == nil {
		e.endTrial()
		e.trial, err = startTrial(f, access)
	}
	return err
}

// offer gives the draft to the running fleet. It saves first, so that the fleet never runs what no file says.
func (e *Editor) offer(ctx context.Context, dryRun bool) (Verdict, error) {
	f, err := e.fleet()
	if err == nil && !dryRun {
		err = e.draft.save()
	}
	if err != nil {
		return Verdict{}, err
	}
	return e.apply(ctx, f, dryRun)
}

// post does something to the draft, under the lock, if the page shows its present revision.
func (e *Editor) post(act func(context.Context, request) (Verdict, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		asked, ok := web.Read[request](w, r)
		if !ok {
			return
		}
		result, err := func() (outcome, error) {
			e.mu.Lock()
			defer e.mu.Unlock()
			if asked.Revision != e.draft.revision {
				return outcome{}, errStale
			}
			verdict, err := act(r.Context(), asked)
			return outcome{e.draft.sheet(), verdict}, err
		}()
		respond(w, r, result, err)
	}
}

func respond[T any](w http.ResponseWriter, r *http.Request, value T, err error) {
	switch {
	case errors.Is(err, errStale):
		web.Refuse(w, http.StatusPreconditionFailed, err.Error())
	case errors.Is(err, errChanged):
		web.Refuse(w, http.StatusConflict, err.Error())
	case err != nil:
		web.Refuse(w, http.StatusUnprocessableEntity, err.Error())
	default:
		web.Answer(w, r, value)
	}
}
