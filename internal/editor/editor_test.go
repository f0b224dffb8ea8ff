package editor

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/survey"
)

const ward = `# The ward.
version: 1
site:
  size: [8, 4]
  walls: [[4, 0, 4.1, 1.6], [4, 2.3, 4.1, 4]]  # a door of 70 cm
models:
  cart: {radius: 0.4, speed: 1, turn: 1.5, acceleration: 1}
regions:
  lab: {rect: [5, 0, 8, 4]}  # behind the door
  lab2: {circle: [1, 3, 0.4]}
signals: {beep: {by: ada, from: lab}}
robots:
  ada:
    start: [1, 1]
    guarantee: &rules
      - G F at( self,lab )  # often
      - 'G !(at(self, lab2) & at(bo, "lab"))'
    dock: lab
  bo: {start: [2.5, 2], model: cart}
simulation:
  orders: [{robot: ada, visit: [lab2, lab]}]
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// desk is an editor on a file in a folder of its own.
type desk struct {
	testing.TB
	*Editor
	path    string
	handler http.Handler
	applied []bool // It has an item for each call, which tells whether that was a dry run.
}

func openDesk(t testing.TB, data string) *desk {
	t.Helper()
	d := &desk{TB: t, path: filepath.Join(t.TempDir(), "fleet.yaml")}
	d.write(data)
	d.Editor = must(Open(d.path, nil, func(_ context.Context, f *fleet.Fleet, dryRun bool) (Verdict, error) {
		d.applied = append(d.applied, dryRun)
		return Verdict{Text: fmt.Sprint(len(f.Robots), " robots")}, nil
	}))
	t.Cleanup(func() { d.Close() })
	d.handler = d.Handler(dashboard.Access{})
	return d
}

func (d *desk) write(data string) {
	if err := os.WriteFile(d.path, []byte(data), 0o640); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) read() string { return string(must(os.ReadFile(d.path))) }

func (d *desk) request(verb string, revision int, edits string) *http.Request {
	r := httptest.NewRequestWithContext(d.Context(), "POST", "http://localhost/api/draft/"+verb, strings.NewReader(fmt.Sprintf(`{"revision": %d, "edits": [%s]}`, revision, edits)))
	r.Header.Set("Content-Type", "application/json")
	return r
}

func (d *desk) expect(status int, r *http.Request) {
	d.Helper()
	w := httptest.NewRecorder()
	if d.handler.ServeHTTP(w, r); w.Code != status {
		d.Fatalf("%s answers %d, not %d: %s", r.URL.Path, w.Code, status, w.Body)
	}
}

func (d *desk) ask(status int, verb, edits string) {
	d.Helper()
	d.expect(status, d.request(verb, d.draft.revision, edits))
}

const moveAda = `{"do": "set", "path": ["robots", "ada", "start"], "value": [1.5, 1]}`

var adaMoved = strings.Replace(ward, "start: [1, 1]", "start: [1.5, 1]", 1)

func TestSavingKeepsTheEncodingThePermissionsAndALink(t *testing.T) {
	for name, encode := range map[string]func(string) string{
		"plain":   func(text string) string { return text },
		"Notepad": func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16": func(text string) string {
			return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := openDesk(t, encode(ward))
			target := filepath.Join(filepath.Dir(d.path), "real.yaml")
			if os.Rename(d.path, target) != nil || os.Symlink("real.yaml", d.path) != nil {
				t.Skip("cannot make a symbolic link")
			}
			d.ask(200, "edit", moveAda)
			if d.read() != encode(ward) {
				t.Error("the file changed before it was saved")
			}
			d.ask(200, "save", "")
			if got := string(must(os.ReadFile(target))); got != encode(adaMoved) {
				t.Errorf("the file is %q", got)
			}
			if mode, files := must(os.Stat(target)).Mode(), must(os.ReadDir(filepath.Dir(target))); mode != 0o640 || len(files) != 2 {
				t.Errorf("the mode is %v, and the folder holds %v", mode, files)
			}
		})
	}
}

func TestAFileThatChangedMeanwhileIsNotOverwritten(t *testing.T) {
	d := openDesk(t, ward)
	d.ask(200, "edit", moveAda)
	d.write(ward + "# theirs\n")
	d.ask(409, "save", "")
	d.ask(409, "apply", "")
	if d.read() != ward+"# theirs\n" || len(d.applied) > 0 {
		t.Fatal("it was overwritten, or applied")
	}
	d.ask(200, "reload", "")
	d.ask(200, "undo", "")
	if got := d.Close(); got != adaMoved {
		t.Errorf("reloading lost the draft: %q", got)
	}
	d.ask(200, "redo", "")
	d.ask(200, "edit", moveAda)
	d.ask(200, "preview", "")
	d.ask(200, "apply", "")
	if d.read() != adaMoved+"# theirs\n" || !slices.Equal(d.applied, []bool{true, false}) {
		t.Errorf("after calls %v the file is %q", d.applied, d.read())
	}
}

func TestRefusalsChangeNothing(t *testing.T) {
	d := openDesk(t, ward)
	d.ask(422, "edit", moveAda+`, {"do": "set", "path": ["site", "map"], "value": "other.yaml"}`)
	d.ask(422, "edit", `{"do": "set", "path": ["site"], "value": {"map": "other.yaml"}}`)
	d.ask(422, "edit", `{"do": "rename", "path": ["regions", "lab"], "value": "lab2"}`)
	d.ask(422, "edit", `{"do": "rename", "path": ["robots", "ada"], "value": "Ada Lovelace"}`)
	d.ask(422, "edit", `{"do": "set", "path": ["regions", "lab"]}`)
	d.expect(412, d.request("edit", d.draft.revision-1, moveAda))
	foreign := d.request("edit", d.draft.revision, moveAda)
	foreign.Header.Set("Origin", "http://elsewhere.example")
	d.expect(403, foreign)
	d.handler = d.Handler(dashboard.Access{Token: "0123456789abcdef"})
	d.ask(401, "edit", moveAda)
	d.expect(401, httptest.NewRequestWithContext(t.Context(), "GET", "http://localhost/api/draft", nil))
	if got := d.draft.doc.String(); got != ward {
		t.Errorf("the draft is %q", got)
	}
}

func TestRenamingFollowsEveryMention(t *testing.T) {
	faults := "  faults:\n"
	for i, kind := range []string{"cut", "kill", "estop", "blind", "mislocate"} {
		faults += fmt.Sprintf("    - {at: %d, for: 1, %s: ada}\n", 2*i, kind)
	}
	d := openDesk(t, ward+faults+"visitors: {nurse: {radius: 0.2, speed: 1, goals: [lab]}}\n")
	d.ask(200, "edit", `{"do": "rename", "path": ["regions", "lab"], "value": "X-ray (2), \"new\""}, {"do": "rename", "path": ["robots", "ada"], "value": "no"}`)
	d.ask(200, "edit", `{"do": "rename", "path": ["robots", "bo"], "value": "cy"}`)
	text := d.draft.doc.String()
	f, err := fleetfile.Parse("fleet.yaml", []byte(text)) // Each stale mention would be a fault.
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	if visit := f.Simulation.Orders[0].Visit; !slices.Equal(visit, []string{"lab2", `X-ray (2), "new"`}) || strings.Count(text, "#") != strings.Count(ward, "#") {
		t.Errorf("the draft is\n%s", text)
	}
}

func TestReviewSaysWhatIsWrongAndForWhom(t *testing.T) {
	d := openDesk(t, ward)
	r := newReview(d.path, d.draft.doc, 1)
	if text := must(json.Marshal(r.Findings)); !bytes.Contains(text, []byte(`"kind":"unreachable","warning":true,"robots":["bo"],"regions":["lab"]`)) {
		t.Errorf("the findings are %s", text)
	}
	if len(r.Covers) != 2 || r.Covers[0].Grid.At(65, 20) != survey.CutOff || r.Covers[1].Grid.At(65, 20) != survey.Open {
		t.Error("the lab should be cut off from the cart alone")
	}
	d.ask(200, "edit", `{"do": "set", "path": ["robots", "bo", "start"], "value": [4, 1]}`)
	if f := newReview(d.path, d.draft.doc, 2).Findings[0]; f.Kind != invalid || !slices.Equal(f.Robots, []string{"bo"}) || !strings.Contains(f.Text, "in a wall") {
		t.Errorf("the finding is %+v", f)
	}
	d.ask(422, "start", "")
}

// The manual's recipes are run by a test of their own.
func TestThePagesRecipesAreTheManuals(t *testing.T) {
	var recipes []struct {
		Title             string
		Assume, Guarantee []string
	}
	if err := json.Unmarshal(must(os.ReadFile("../web/page/edit/recipes.json")), &recipes); err != nil || len(recipes) == 0 {
		t.Fatal("found no recipes", err)
	}
	manual := string(must(os.ReadFile("../../docs/rules.md")))
	for _, r := range recipes {
		_, section, _ := strings.Cut(manual, "\n### "+r.Title+"\n")
		section, _, _ = strings.Cut(section, "\n##")
		for _, formula := range slices.Concat(r.Assume, r.Guarantee) {
			pattern := regexp.MustCompile(`\\\{\w+\\\}`).ReplaceAllString(regexp.QuoteMeta(formula), `\w+`)
			if !regexp.MustCompile(`(?m)- "?` + pattern + `"?$`).MatchString(section) {
				t.Errorf("the manual's %q has no %s", r.Title, formula)
			}
		}
	}
}
