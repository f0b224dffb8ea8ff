package foxglove

import (
	"encoding/json"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func TestTheMapIsTheRightWayUp(t *testing.T) {
	wall := site.Rect{Min: site.Point{X: 0.5, Y: 1.5}, Max: site.Point{X: 1, Y: 1.51}}
	s, err := site.New(site.Layout{Size: &site.Point{X: 4, Y: 2}, Walls: []site.Rect{wall}})
	if err != nil {
		t.Fatal(err)
	}
	g := drawMap(s, mapFrame, time.Time{})
	dark := func(x, y float64) bool {
		column, row := int((x-g.Pose.Position.X)/g.CellSize.X), int((y-g.Pose.Position.Y)/g.CellSize.Y)
		return g.Data[row*g.RowStride+column*g.CellStride] < 128
	}
	if !dark(0.7, 1.505) || dark(0.7, 0.495) || dark(3.3, 1.505) {
		t.Error("the wall is not where it stands, or not only there")
	}
}

func TestAScanBeginsAheadAndTurnsLeft(t *testing.T) {
	s := scanOf("a", &events.Scan{Ranges: []int{150, 0, -1, 25}}, time.Time{})
	if s.StartAngle != 0 || math.Abs(s.EndAngle-1.5*math.Pi) > 1e-9 || !slices.Equal(s.Ranges, []float64{1.5, 0, 0, 0.25}) {
		t.Errorf("%+v", s)
	}
}

func TestTheGrantedStretchEndsAtItsLimit(t *testing.T) {
	lines := drawRoute(events.Grant{From: 1, Limit: 3.5, Path: []site.Point{{}, {X: 2}, {X: 2, Y: 2}}}, mapFrame, time.Time{}).Entities[0].Lines
	if want := []vector{{}, {X: 2}, {X: 2, Y: 0.5}}; len(lines) != 2 || !slices.Equal(lines[1].Points, want) {
		t.Errorf("%+v", lines)
	}
}

func TestASchemaDescribesItsMessage(t *testing.T) {
	schema, err := schemaOf(grid{})
	var got jsonSchema
	if err != nil || json.Unmarshal(schema.JSON, &got) != nil || got.Title != "foxglove.Grid" ||
		got.Properties["data"].ContentEncoding != "base64" || got.Properties["fields"].Items.Properties["offset"].Type != "integer" {
		t.Errorf("%s, %v", schema.JSON, err)
	}
}
