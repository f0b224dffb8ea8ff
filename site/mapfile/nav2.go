package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

const maxYAMLBytes = 64 << 10

var requiredKeys = []string{"image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh"}

// description is what a Nav2 map's YAML file says.
type description struct {
	image      *tree.Node
	resolution float64
	origin     site.Pose
	shading
}

func loadNav2(path string) (*site.Grid, error) {
	d, picture, err := readNav2(path)
	if err != nil {
		return nil, err
	}
	grid := &site.Grid{Resolution: d.resolution, Origin: d.origin}
	d.fill(grid, picture)
	return grid, nil
}

// readNav2 reads a map's YAML file and the image that it names.
func readNav2(path string) (*description, picture, error) {
	text, err := input.ReadText(path, maxYAMLBytes)
	if err != nil {
		return nil, picture{}, err
	}
	d, err := describe(text)
	if err != nil {
		return nil, picture{}, err
	}
	imagePath, err := d.image.Path(filepath.Dir(path))
	if err != nil {
		return nil, picture{}, err
	}
	if _, err := os.Stat(imagePath); err != nil {
		return nil, picture{}, d.image.Error(imagePath+": "+input.Unreadable(imagePath, err).Problem, "give the image's path from this file's folder")
	}
	p, err := readPicture(imagePath)
	return d, p, err
}

func describe(text string) (*description, error) {
	root, err := tree.Parse(text)
	if err != nil {
		return nil, err
	}
	if err := checkKeys(root); err != nil {
		return nil, err
	}
	d := &description{image: root.Get("image")}
	return d, cmp.Or(
		readResolution(&d.resolution, root.Get("resolution")),
		readOrigin(&d.origin, root.Get("origin")),
		readNegate(&d.negate, root.Get("negate")),
		readThreshold(&d.occupied, root.Get("occupied_thresh")),
		readThreshold(&d.free, root.Get("free_thresh")),
		readMode(&d.mode, root.Get("mode")),
	)
}

// checkKeys looks only for missing keys: Nav2 ignores those that it does not know.
func checkKeys(root *tree.Node) error {
	mend := "a Nav2 map has the keys " + strings.Join(requiredKeys, ", ")
	if root.Kind != tree.Mapping {
		return root.Error("this is not a Nav2 map's YAML file", mend)
	}
	for _, key := range requiredKeys {
		if root.Get(key) != nil {
			continue
		}
		for _, other := range root.Entries {
			if _, near := input.Nearest(other.Key.Text, []string{key}); near {
				return other.Key.Error(fmt.Sprintf("the key %s is missing, and %q is not a key", key, other.Key.Text), input.Suggest(other.Key.Text, []string{key}))
			}
		}
		return root.Error("the key "+key+" is missing", mend)
	}
	return nil
}

func readResolution(dst *float64, n *tree.Node) (err error) {
	if *dst, err = n.Number(); err == nil && *dst <= 0 {
		return n.Error("resolution must be above 0", "give the metres to a pixel, such as 0.05")
	}
	return err
}

func readOrigin(dst *site.Pose, n *tree.Node) error {
	const fullTurn = 6.3 // 2π, however it was rounded
	err := n.Numbers("[x, y, yaw]", 3, &dst.X, &dst.Y, &dst.Yaw)
	if err == nil && math.Abs(dst.Yaw) > fullTurn {
		return n.Items[2].Error(fmt.Sprintf("a yaw of %g is more than a full turn, and looks like degrees", dst.Yaw),
			fmt.Sprintf("give it in radians: %.4f", dst.Yaw*math.Pi/180))
	}
	return err
}

// readNegate reads an integer or a YAML 1.1 boolean.
func readNegate(dst *bool, n *tree.Node) error {
	switch strings.ToLower(n.Text) {
	case "true", "yes", "on", "y":
		*dst = true
	case "false", "no", "off", "n":
		*dst = false
	default:
		value, err := strconv.Atoi(n.Text)
		if err != nil {
			return n.Unexpected("true or false", "write 0 or 1")
		}
		*dst = value != 0
	}
	return nil
}

func readThreshold(dst *float32, n *tree.Node) error {
	value, err := n.Number()
	if value < 0 || value > 1 {
		return n.Error("a threshold must be from 0 to 1", "give a fraction, such as 0.65 for 65%")
	}
	*dst = float32(value)
	return err
}

func readMode(dst *string, n *tree.Node) error {
	modes := []string{"trinary", "scale", "raw"}
	if n == nil {
		*dst = modes[0]
		return nil
	}
	if *dst = strings.ToLower(n.Text); !slices.Contains(modes, *dst) {
		return n.Unexpected("a mode", input.Suggest(*dst, modes))
	}
	return nil
}
