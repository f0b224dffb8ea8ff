package foxglove

import (
	"encoding/json"
	"math"
	"reflect"
	"time"

	"github.com/hedgefleet/hedge/internal/mcap"
	"github.com/hedgefleet/hedge/site"
)

// A message is what a topic carries. Foxglove knows its own by their names.
type message interface{ schemaName() string }

func (grid) schemaName() string           { return "foxglove.Grid" }
func (frameTransform) schemaName() string { return "foxglove.FrameTransform" }
func (laserScan) schemaName() string      { return "foxglove.LaserScan" }
func (sceneUpdate) schemaName() string    { return "foxglove.SceneUpdate" }
func (logLine) schemaName() string        { return "foxglove.Log" }
func (decision) schemaName() string       { return "hedge.Decision" }
func (beliefs) schemaName() string        { return "hedge.Beliefs" }

type stamp struct {
	Sec  int64 `json:"sec"`
	Nsec int   `json:"nsec"`
}

func stampOf(t time.Time) stamp { return stamp{max(t.Unix(), 0), t.Nanosecond()} }

type vector struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	Z float64 `json:"z"`
}

type quaternion struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	Z float64 `json:"z"`
	W float64 `json:"w"`
}

func turned(yaw float64) quaternion {
	const digits = 1e6
	sin, cos := math.Sincos(yaw / 2)
	return quaternion{Z: math.Round(sin*digits) / digits, W: math.Round(cos*digits) / digits}
}

type pose struct {
	Position    vector     `json:"position"`
	Orientation quaternion `json:"orientation"`
}

func poseAt(p site.Point, height float64) pose { return pose{vector{p.X, p.Y, height}, turned(0)} }

type colour struct {
	R float64 `json:"r"`
	G float64 `json:"g"`
	B float64 `json:"b"`
	A float64 `json:"a"`
}

// unused is a list that a schema requires and that hedge leaves empty.
type unused [0]struct{}

type frameTransform struct {
	Timestamp   stamp      `json:"timestamp"`
	Parent      string     `json:"parent_frame_id"`
	Child       string     `json:"child_frame_id"`
	Translation vector     `json:"translation"`
	Rotation    quaternion `json:"rotation"`
}

type laserScan struct {
	Timestamp   stamp      `json:"timestamp"`
	Frame       string     `json:"frame_id"`
	Pose        pose       `json:"pose"`
	StartAngle  float64    `json:"start_angle"`
	EndAngle    float64    `json:"end_angle"`
	Ranges      []float64  `json:"ranges"`
	Intensities [0]float64 `json:"intensities"`
}

type grid struct {
	Timestamp stamp  `json:"timestamp"`
	Frame     string `json:"frame_id"`
	Pose      pose   `json:"pose"`
	Columns   int    `json:"column_count"`
	CellSize  struct {
		X float64 `json:"x"`
		Y float64 `json:"y"`
	} `json:"cell_size"`
	RowStride  int     `json:"row_stride"`
	CellStride int     `json:"cell_stride"`
	Fields     []field `json:"fields"`
	Data       []byte  `json:"data"`
}

type field struct {
	Name   string `json:"name"`
	Offset int    `json:"offset"`
	Type   int    `json:"type"`
}

const fieldUint8 = 1

type logLine struct {
	Timestamp stamp  `json:"timestamp"`
	Level     int    `json:"level"`
	Message   string `json:"message"`
	Name      string `json:"name"`
	File      string `json:"file"`
	Line      uint32 `json:"line"`
}

const levelInfo, levelWarning = 2, 3

type sceneUpdate struct {
	Deletions unused    `json:"deletions"`
	Entities  [1]entity `json:"entities"` // It replaces the last on its topic.
}

type entity struct {
	Timestamp   stamp      `json:"timestamp"`
	Frame       string     `json:"frame_id"`
	ID          string     `json:"id"`
	Lifetime    stamp      `json:"lifetime"`
	FrameLocked bool       `json:"frame_locked"`
	Metadata    unused     `json:"metadata"`
	Arrows      unused     `json:"arrows"`
	Cubes       unused     `json:"cubes"`
	Spheres     unused     `json:"spheres"`
	Cylinders   []cylinder `json:"cylinders"`
	Lines       []line     `json:"lines"`
	Triangles   unused     `json:"triangles"`
	Texts       []label    `json:"texts"`
	Models      unused     `json:"models"`
}

type cylinder struct {
	Pose        pose    `json:"pose"`
	Size        vector  `json:"size"`
	BottomScale float64 `json:"bottom_scale"`
	TopScale    float64 `json:"top_scale"`
	Colour      colour  `json:"color"`
}

type line struct {
	Type           int      `json:"type"`
	Pose           pose     `json:"pose"`
	Thickness      float64  `json:"thickness"`
	ScaleInvariant bool     `json:"scale_invariant"`
	Points         []vector `json:"points"`
	Colour         colour   `json:"color"`
	Colours        unused   `json:"colors"`
	Indices        [0]int   `json:"indices"`
}

const lineStrip, lineLoop = 0, 1

type label struct {
	Pose           pose    `json:"pose"`
	Billboard      bool    `json:"billboard"`
	FontSize       float64 `json:"font_size"`
	ScaleInvariant bool    `json:"scale_invariant"`
	Colour         colour  `json:"color"`
	Text           string  `json:"text"`
}

type decision struct {
	Speed      float64 `json:"speed"`
	Turn       float64 `json:"turn"`
	Doing      string  `json:"doing"`
	Why        string  `json:"why"`
	Limited    string  `json:"limited"`
	Solve      string  `json:"solve"`
	Iterations int     `json:"iterations"`
	Battery    int     `json:"battery"`
}

type beliefs struct {
	Beliefs []belief `json:"beliefs"`
}

type belief struct {
	Move    string  `json:"move"`
	P       float64 `json:"p"`
	Seconds float64 `json:"seconds"`
	Binding bool    `json:"binding"`
}

// jsonSchema is the part of JSON Schema that describes these types.
type jsonSchema struct {
	Title           string                 `json:"title,omitempty"`
	Type            string                 `json:"type"`
	ContentEncoding string                 `json:"contentEncoding,omitempty"`
	Items           *jsonSchema            `json:"items,omitempty"`
	Properties      map[string]*jsonSchema `json:"properties,omitzero"`
}

func schemaOf(m message) (mcap.Schema, error) {
	described := describe(reflect.TypeOf(m))
	described.Title = m.schemaName()
	text, err := json.Marshal(described)
	return mcap.Schema{Name: m.schemaName(), JSON: text}, err
}

func describe(t reflect.Type) *jsonSchema {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[[]byte]():
		return &jsonSchema{Type: "string", ContentEncoding: "base64"}
	case kind == reflect.Slice || kind == reflect.Array:
		return &jsonSchema{Type: "array", Items: describe(t.Elem())}
	case kind == reflect.Struct:
		s := &jsonSchema{Type: "object", Properties: map[string]*jsonSchema{}}
		for f := range t.Fields() {
			s.Properties[f.Tag.Get("json")] = describe(f.Type)
		}
		return s
	case kind == reflect.String:
		return &jsonSchema{Type: "string"}
	case kind == reflect.Bool:
		return &jsonSchema{Type: "boolean"}
	case kind == reflect.Float64:
		return &jsonSchema{Type: "number"}
	}
	return &jsonSchema{Type: "integer"}
}
