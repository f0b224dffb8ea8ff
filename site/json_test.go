package site

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// storedCells is the bytes 0, 1, 2, 0 as Python's zlib packs them.
const storedCells = `"cells":"eJxjYGRiAAAACwAE"`

func TestLayoutsInOldLogsStillRead(t *testing.T) {
	const stored = `{"grid":{"width":2,"height":2,"resolution":0.5,"origin":[1,2,0.3],` + storedCells + `},"walls":[[0,0,1,2]],
		"regions":[{"name":"a","circle":[1,2,3],"exclusive":true},{"name":"b","polygon":[[0,0],[1,0],[0,1]]}]}`
	want := Layout{
		Grid:  &Grid{Width: 2, Height: 2, Resolution: 0.5, Origin: Pose{1, 2, 0.3}, Cells: []Cell{Free, Occupied, Unknown, Free}},
		Walls: []Rect{*rect(0, 0, 1, 2)},
		Regions: []Region{
			{Name: "a", Shape: Shape{Circle: &Circle{Point{1, 2}, 3}}, Exclusive: true},
			{Name: "b", Shape: Shape{Polygon: []Point{{0, 0}, {1, 0}, {0, 1}}}},
		},
	}
	written, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	for _, data := range []string{stored, string(written)} {
		var got Layout
		if err := json.Unmarshal([]byte(data), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s reads as %+v, %v", data, got, err)
		}
	}
}

func TestBadJSONIsRefused(t *testing.T) {
	for data, want := range map[string]string{
		`{"size":[1]}`:          "want [x, y]",
		`{"walls":[[1,2,"3"]]}`: "want [x0, y0, x1, y1]",
		`{"grid":{"width":4294967296,"height":4294967296}}`:                  "not between 1 and",
		`{"grid":{"width":1,"height":1,"resolution":1,` + storedCells + `}}`: "do not fill",
		`{"grid":{"width":3,"height":3,"resolution":1,` + storedCells + `}}`: "do not fill",
		`{"grid":{"width":2,"height":2,"resolution":0,` + storedCells + `}}`: "0 m wide",
		`{"grid":{"width":2,"height":2,"cells":"eJxjYGRiAAAACwAF"}}`:         "checksum",
	} {
		if err := json.Unmarshal([]byte(data), new(Layout)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", data, err, want)
		}
	}
}

func TestRoundedPointsPrintShort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for range 2000 {
		p := Point{300 * rng.NormFloat64(), -1e-5}
		data, err := json.Marshal(p.Round(0.001))
		_, decimals, _ := strings.Cut(string(data), ".")
		if err != nil || len(decimals) > len("001,0]") || !strings.HasSuffix(string(data), ",0]") || p.Round(0.001).Dist(p) > 0.000501 {
			t.Fatalf("%v prints as %s, %v", p, data, err)
		}
	}
}

func TestPosesAreWrittenAndReadAsListsOfNumbersAre(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	numbers := []float64{0, math.Copysign(0, -1), 1e-6, 9.99e-7, 1e21, 9.99e20}
	for range 200 {
		numbers = append(numbers, random.NormFloat64()*math.Pow(10, float64(random.IntN(50)-25)))
	}
	for _, n := range numbers {
		want, _ := json.Marshal([]float64{n, -n, 0.5})
		got, err := json.Marshal(Pose{n, -n, 0.5})
		var back Pose
		if err == nil {
			err = json.Unmarshal(got, &back)
		}
		if err != nil || string(got) != string(want) || back != (Pose{n, -n, 0.5}) {
			t.Errorf("%s is written as %s and read as %v: %v", want, got, back, err)
		}
	}
	for _, text := range []string{"[Inf,1]", "[0x1p2,1]", "[1e999,1]", "[1,2", "[]", "[1,2,3]", `["1",2]`, "[[1,2]]"} {
		if err := new(Point).UnmarshalJSON([]byte(text)); err == nil {
			t.Errorf("%s is read as a point", text)
		}
	}
}
