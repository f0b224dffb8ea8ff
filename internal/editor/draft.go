package editor

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/internal/yamledit"
)

const (
	mostUndone = 200 // steps
	mostEdits  = 100 // in one step
)

// draft is a fleet file as it is being edited.
type draft struct {
	file           *file
	saved          string // It is the file's text, or empty while there is no file.
	doc            *yamledit.Document
	revision       int
	undone, redone []string // The nearest text is the last.
}

// sheet is a draft as the page draws it.
type sheet struct {
	Revision int    `json:"revision"`
	Name     string `json:"name"`
	Text     string `json:"text"`
	// Content is what the text means, with every scalar as a string, since the draft may be at fault.
	Content any                `json:"content"`
	Radii   map[string]float64 `json:"radii"` // They are those of the built-in round models.
	Unsaved bool               `json:"unsaved"`
	Undo    bool               `json:"undo"`
	Redo    bool               `json:"redo"`
}

func (d *draft) sheet() sheet {
	radii := map[string]float64{}
	for _, model := range (fleet.Config{}).ModelNames() {
		radii[model] = fleet.Config{}.Body(model).Radius
	}
	delete(radii, fleet.Car)
	return sheet{
		Revision: d.revision, Name: filepath.Base(d.file.path), Text: d.doc.String(), Content: plain(d.doc.Root()),
		Radii: radii, Unsaved: d.unsaved(), Undo: len(d.undone) > 0, Redo: len(d.redone) > 0,
	}
}

func (d *draft) unsaved() bool { return d.doc.String() != d.saved }

// plain turns a value into maps, slices and strings.
func plain(n *tree.Node) any {
	switch n.Kind {
	case tree.Scalar:
		return n.Text
	case tree.List:
		items := make([]any, len(n.Items))
		for i, item := range n.Items {
			items[i] = plain(item)
		}
		return items
	case tree.Mapping:
		entries := make(map[string]any, len(n.Entries))
		for _, e := range n.Entries {
			entries[e.Key.Text] = plain(e.Value)
		}
		return entries
	case tree.Empty:
	}
	return nil
}

// change makes some edits as one step, or none of them.
func (d *draft) change(edits []edit) (err error) {
	if len(edits) > mostEdits {
		return fmt.Errorf("a step may have at most %d edits", mostEdits)
	}
	doc := d.doc
	for _, e := range edits {
		if doc, err = e.apply(doc); err != nil {
			return input.InFile(filepath.Base(d.file.path), err)
		}
	}
	if len(doc.String()) > maxFileSize {
		return errors.New("the file would be larger than a fleet file may be")
	}
	d.step(doc)
	return nil
}

func (d *draft) step(doc *yamledit.Document) {
	if d.doc != nil && doc.String() != d.doc.String() {
		d.undone, d.redone = append(slices.Delete(d.undone, 0, max(0, len(d.undone)+1-mostUndone)), d.doc.String()), nil
	}
	d.doc = doc
	d.revision++
}

func (d *draft) undo() error { return d.travel(&d.undone, &d.redone) }
func (d *draft) redo() error { return d.travel(&d.redone, &d.undone) }

func (d *draft) travel(from, to *[]string) error {
	last := len(*from) - 1
	if last < 0 {
		return nil
	}
	doc, err := yamledit.Parse((*from)[last])
	if err == nil {
		*from, *to, d.doc = (*from)[:last], append(*to, d.doc.String()), doc
		d.revision++
	}
	return err
}

func (d *draft) save() error {
	err := d.file.save(d.doc.String())
	if err == nil {
		d.saved = d.doc.String()
	}
	return err
}

// reload takes up the file as it is now, in a step that can be undone. If the file is gone, the draft stays.
func (d *draft) reload() error {
	f, err := readFile(d.file.path)
	if err != nil {
		return err
	}
	text, err := f.text()
	if err != nil {
		return err
	}
	if f.exists {
		doc, err := yamledit.Parse(text)
		if err != nil {
			return input.InFile(f.path, err)
		}
		d.step(doc)
	}
	d.file, d.saved = f, text
	return nil
}
