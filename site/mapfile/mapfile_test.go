package mapfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

const (
	plainYAML = "image: floor.img\nresolution: 0.1\norigin: [1, -2, 0.5]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
	plainPGM  = "P5 3 2 255\n\x00\xcd\xfe\xfe\xfe\x00"
	plainMap  = "type octile\nheight 2\nwidth 3\nmap\n@T.\nGSW\n"
)

// load writes a map, and its image under two names, and reads it.
func load(t testing.TB, name, text, picture string) (*site.Grid, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "étage 1"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{name: text, "floor.img": picture, "étage 1/a b.pgm": picture} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(filepath.Join(dir, name), 0.1)
}

// draw shows a grid's rows from the top, or the error.
func draw(g *site.Grid, err error) string {
	if err != nil {
		return err.Error()
	}
	rows := make([]string, g.Height)
	for i, cell := range g.Cells {
		rows[g.Height-1-i/g.Width] += string(".#?"[cell])
	}
	return strings.Join(rows, " ")
}

func edit(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func encoded(t testing.TB, encode func(io.Writer, image.Image) error, img image.Image) string {
	t.Helper()
	var data bytes.Buffer
	if err := encode(&data, img); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

// runLengthBMP wraps runs in a header whose colours are black, 205 and 254.
func runLengthBMP(width, height, bits uint32, runs string) string {
	const palette, start = "\x00\x00\x00\x00\xcd\xcd\xcd\x00\xfe\xfe\xfe\x00", 54 + 12
	header, size := []byte("BM"), uint32(len(runs))
	for _, field := range []uint32{start + size, 0, start, 40, width, height, 1 | bits<<16, 8 / bits, size, 0, 0, 3, 0} {
		header = binary.LittleEndian.AppendUint32(header, field)
	}
	return string(header) + palette + runs
}

func imageForms(t testing.TB) map[string]string {
	forms := map[string]string{
		"P5":             plainPGM,
		"P5 with CRLF":   edit(plainPGM, "P5 ", "P5\r\n# made by hand\r\n", "\n", "\r\n"),
		"P5 of 16 bit":   "P5 3 2 65535\n\x00\x00\xcd\xcd\xfe\xfe\xff\xff\xff\xff\x00\x10",
		"P2":             "P2\n# a\n3 2 # b\n100\n0 50 100\n99 99 1",
		"P2 with a mark": "\ufeffP2\r\n3 2 255\r\n0 205 254\r\n254 254 0\r\n",
		"P3":             "P3 3 2 255 0 0 255  0 255 0  255 255 0  254 254 254  254 254 254  255 0 0",
		"P6":             "P6 3 2 255\n\x00\x00\x00\xcd\xcd\xcd" + strings.Repeat("\xfe", 9) + "\x00\x00\x00",
		// The bottom row comes first. Pixels that a jump or a row's end passes over have colour 0.
		"BMP in runs of 8 bits": runLengthBMP(3, 2, 8, "\x02\x02\x01\x00\x00\x00"+"\x00\x03\x00\x01\x02\x00\x00\x01"),
		"BMP in runs of 4 bits": runLengthBMP(3, 2, 4, "\x00\x03\x22\x00\x00\x00"+"\x01\x00\x02\x12\x00\x01"),
		"BMP with jumps":        runLengthBMP(3, 2, 8, "\x02\x02\x00\x00"+"\x00\x02\x01\x00\x01\x01\x02\x02\x00\x01"),
	}
	bounds := image.Rect(0, 0, 3, 2)
	for _, img := range []interface {
		image.Image
		Set(x, y int, c color.Color)
	}{
		image.NewGray(bounds), image.NewGray16(bounds), image.NewRGBA(bounds), image.NewNRGBA64(bounds),
		image.NewPaletted(bounds, color.Palette{color.Gray{}, color.Gray{Y: 205}, color.Gray{Y: 254}}),
	} {
		for i, grey := range []uint8{0, 205, 254, 254, 254, 0} {
			img.Set(i%3, i/3, color.Gray{Y: grey})
		}
		forms[fmt.Sprintf("PNG of %T", img)] = encoded(t, png.Encode, img)
		forms[fmt.Sprintf("BMP of %T", img)] = encoded(t, bmp.Encode, img)
	}
	return forms
}

func TestEveryImageFormReadsAlike(t *testing.T) {
	for form, picture := range imageForms(t) {
		if got := draw(load(t, "m.yaml", plainYAML, picture)); got != "#?. ..#" {
			t.Errorf("%s: got %s", form, got)
		}
	}
	lossy := encoded(t, func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: 100}) },
		&image.Gray{Pix: []uint8{0, 0, 255, 255, 255, 0}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)})
	for _, picture := range []string{lossy, "P1 3 2 110\n0 0 1", "P4 3 2\n\xc0\x20"} {
		if got := draw(load(t, "m.yaml", plainYAML, picture)); got != "##. ..#" {
			t.Errorf("%.2q: got %s", picture, got)
		}
	}
}

func TestModes(t *testing.T) {
	img := image.NewNRGBA(image.Rect(0, 0, 7, 1))
	for x, c := range [][2]uint8{{0, 255}, {90, 255}, {100, 255}, {205, 255}, {255, 255}, {255, 254}, {100, 0}} {
		img.SetNRGBA(x, 0, color.NRGBA{c[0], c[0], c[0], c[1]})
	}
	for want, yaml := range map[string]string{
		"#???.??": plainYAML,
		"#??..??": edit(plainYAML, "0.196", "0.25"),
		".??##??": edit(plainYAML, "negate: 0", "negate: true"),
		"##?..??": edit(plainYAML, "0.65", "0.648") + "mode: Scale", // grey 90 rounds to 100, and 205 to 0
		".?#???#": edit(plainYAML, "negate: 0", "negate: 1") + "mode: raw",
	} {
		if got := draw(load(t, "m.yaml", yaml, encoded(t, png.Encode, img))); got != want {
			t.Errorf("got %s, want %s from\n%s", got, want, yaml)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	saved := func(text string) []string {
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return []string{text, utf16, "\ufeff" + text, edit(text, "\n", "  \r\n"), "# a comment\n" + text + "\n\n", strings.TrimSpace(text)}
	}
	for _, text := range append(saved(plainYAML),
		edit(plainYAML, "0.1\n", "1e-1 # m\n", "[1, -2, 0.5]", "\n  - +1\n  - -2.\n  - '.5'"),
		"%YAML 1.2\n---\nlow: &low 0.196\npose: &pose [&one 1, -2, 0.5]\n"+edit(plainYAML, "0.196", "*low", "[1, -2, 0.5]", "*pose", "negate", `"negate"`),
		"usual: &usual {negate: 0, resolution: 9}\n<<: *usual\n"+edit(plainYAML, "negate: 0\n", ""),
		edit(plainYAML, "floor.img", `.\étage 1\a b.pgm`),
		"{"+edit(strings.TrimSpace(plainYAML), "\n", ", ")+"}",
	) {
		g, err := load(t, "m.yml", text, plainPGM)
		if draw(g, err) != "#?. ..#" || g.Resolution != 0.1 || g.Origin != (site.Pose{X: 1, Y: -2, Yaw: 0.5}) {
			t.Errorf("%q reads as %+v, %v", text, g, err)
		}
	}
	for _, text := range saved(plainMap) {
		if g, err := load(t, "m.MAP", text, ""); draw(g, err) != "##. ..#" || g.Resolution != 0.1 {
			t.Errorf("%q reads as %+v, %v", text, g, err)
		}
	}
}

// claiming returns a tiny PNG whose header gives another size.
func claiming(t testing.TB, side uint32) string {
	data := []byte(encoded(t, png.Encode, image.NewNRGBA64(image.Rect(0, 0, 1, 1))))
	binary.BigEndian.PutUint32(data[16:], side)
	binary.BigEndian.PutUint32(data[20:], side)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

func TestBadFilesAreExplainedInLittleMemory(t *testing.T) {
	aliases := "a0: &a0 [x, x]\n"
	for i := range 60 {
		aliases += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i+1, i+1, i, i)
	}
	for _, c := range []struct{ name, text, picture, want string }{
		{"m.yaml", edit(plainYAML, "0.1\n", "0,1\n"), "", "m.yaml:2:13: 0,1 has a decimal comma"},
		{"m.yaml", edit(plainYAML, "0.5", "0,5"), "", "m.yaml:3:17: these 4 numbers for [x, y, yaw] seem to hold a decimal comma"},
		{"m.yaml", edit(plainYAML, "0.5", "90"), "", "looks like degrees; give it in radians: 1.5708"},
		{"m.yaml", edit(plainYAML, "0.1\n", ".nan\n"), "", "expected a number"},
		{"m.yaml", edit(plainYAML, "0.1\n", "0\n"), "", "m.yaml:2:13: resolution must be above 0"},
		{"m.yaml", edit(plainYAML, "0.1\n", "1e9\n"), plainPGM, "not between 0.001 and 100 m"},
		{"m.yaml", edit(plainYAML, "0.65", "65"), "", "m.yaml:5:18: a threshold must be from 0 to 1"},
		{"m.yaml", edit(plainYAML, "resolution", "resoluton"), "", `m.yaml:2:1: the key resolution is missing, and "resoluton" is not a key; did you mean`},
		{"m.yaml", edit(plainYAML, "negate: 0\n", ""), "", "the key negate is missing"},
		{"m.yaml", edit(plainYAML, "floor", "flor"), "", "m.yaml:1:8: "},
		{"m.yaml", plainYAML + "negate: 1", "", `m.yaml:7:1: duplicate key "negate": it is also on line 4`},
		{"m.yaml", plainYAML + "mode: trinery", "", `did you mean "trinary"`},
		{"m.yaml", aliases + edit(plainYAML, "[1, -2, 0.5]", "*a60"), "", "aliases expand to more than"},
		{"m.yaml", edit(plainYAML, "[1, -2, 0.5]", "[[1], 2, 3]"), "", "expected a number, found a list"},
		{"m.yaml", edit(plainYAML, "[1, -2, 0.5]", "[1, -2]"), "", "expected [x, y, yaw], found a list of 2"},
		{"m.yaml", edit(plainYAML, "negate: 0", "negate:"), "", "expected true or false, found nothing"},
		{"m.yaml", edit(plainYAML, "floor.img", `"maps\floor.pgm"`), "", "a backslash starts an escape, so the path reads as"},
		{"m.yaml", `a: "` + strings.Repeat("a\t", 30_000), "", "more than 100 tabs"},
		{"m.yaml", edit(plainYAML, "floor.img", `"maps\depot.pgm"`), "", "use single quotes"},
		{"m.yaml", "a: " + strings.Repeat("[", 5000), "", "nested more than 16 deep"},
		{"m.yaml", strings.Repeat("#", maxYAMLBytes+1), "", "larger than the limit of 64 KiB"},
		{"m.yaml", edit(plainYAML, "image: ", "image:\u00a0"), "", "no-break space"},
		{"m.yaml", "```yaml\n" + plainYAML + "```", "", "Markdown"},
		{"m.yaml", "", "", "not a Nav2 map"},
		{"m.pgm", plainPGM, "", "name the map's YAML file"},
		{"m.yaml", plainYAML, "GIF89a", "floor.img: cannot read the image: it is not PGM"},
		{"m.yaml", plainYAML, plainPGM[:len(plainPGM)-1], "ends before its last pixel"},
		{"m.yaml", plainYAML, "P5 8000 8000 255\nabc", "ends before its last pixel"},
		{"m.yaml", plainYAML, "P5 4294967296 4294967296 255\nabc", "the limit is 67108864 pixels"},
		{"m.yaml", plainYAML, "P2 2 1 9 1 10", "brighter"},
		{"m.yaml", plainYAML, claiming(t, 100_000), "the limit is 67108864 pixels"},
		{"m.yaml", plainYAML, claiming(t, 8000), "ends before its last pixel"},
		{"m.yaml", plainYAML, runLengthBMP(100_000, 100_000, 8, "\x00\x01"), "the limit is 67108864 pixels"},
		{"m.yaml", plainYAML, runLengthBMP(8000, 8000, 8, "\x00\x01"), "ends before its last pixel"},
		{"m.yaml", plainYAML, runLengthBMP(3, 2, 8, "\x03\x01\x00\x00\x00\x05\x01"), "ends before its last pixel"},
		{"m.yaml", plainYAML, runLengthBMP(3, 2, 8, "\x03\x07\x00\x01"), "not in its palette"},
		{"m.map", edit(plainMap, "GSW", "G#W"), "", "m.map:6:2: '#' is not a kind of cell"},
		{"m.map", edit(plainMap, "GSW", "GSWW"), "", "m.map:6: the row has 4 cells"},
		{"m.map", edit(plainMap, "GSW", "   "), "", "fewer rows"},
		{"m.map", plainMap + "...", "", "m.map:7: the map has more rows"},
		{"m.map", edit(plainMap, "2", "two"), "", "m.map:2: the height must"},
		{"m.map", edit(plainMap, "2", "8000", "3", "8000"), "", "too short"},
		{"m.map", edit(plainMap, "2", "80000", "3", "80000"), "", "the limit is 67108864"},
		{"m.map", "", "", "not the header"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(t, c.name, c.text, c.picture)
		runtime.ReadMemStats(&after)
		if fault, ok := errors.AsType[*input.Error](err); !ok || fault.Mend == "" || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
		if spent := after.TotalAlloc - before.TotalAlloc; spent > 8<<20 {
			t.Errorf("%s: took %d bytes", c.want, spent)
		}
	}
}

func TestFilesPastTheirSizeAreRefusedUnread(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "m.yaml"), []byte(plainYAML), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		large, loaded string
		limit         int64
	}{{"floor.img", "m.yaml", maxImageBytes}, {"m.map", "m.map", maxMovingAIBytes}} {
		path := filepath.Join(dir, c.large)
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, c.limit+1)); err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Load(filepath.Join(dir, c.loaded), 1)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; !strings.Contains(draw(nil, err), fmt.Sprintf("limit of %d MiB", c.limit>>20)) || spent > 1<<20 {
			t.Errorf("%s: %v, after taking %d bytes", c.large, err, spent)
		}
	}
}

func FuzzPicture(f *testing.F) {
	for _, picture := range imageForms(f) {
		f.Add([]byte(picture))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := decodePicture(data); err == nil {
			grid := site.Grid{Resolution: 1}
			shading{}.fill(&grid, p)
			if err := grid.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzYAML(f *testing.F) {
	f.Add(plainYAML + "a: &a [*a, !!str b]\nmode: |\n raw")
	f.Add("%YAML 1.2\n---\n? a\n: &b {c: 1}\n<<: *b\norigin: *b")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := describe(text)
		if _, ok := errors.AsType[*input.Error](err); err != nil && !ok {
			t.Fatalf("%v is a %T", err, err)
		}
	})
}

func FuzzMovingAI(f *testing.F) {
	f.Add(plainMap)
	f.Fuzz(func(t *testing.T, text string) {
		if grid, err := parseMovingAI("m.map", text, 1); err == nil && grid.Validate() != nil {
			t.Fatal(grid.Validate())
		}
	})
}
