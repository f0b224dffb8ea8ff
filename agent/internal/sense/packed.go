package sense

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"

	"github.com/hedgefleet/hedge/site"
)

// Obstacles is a list that is packed when stored, to a fifth of its JSON. A robot logs its whole
// memory every second, and on a cluttered site this is most of it.
type Obstacles []Obstacle

// numbers is an obstacle as whole numbers, which differ little from one to the next.
type numbers [6]int64

func (o Obstacle) numbers() numbers {
	n := numbers{int64(math.Round(1000 * o.At.X)), int64(math.Round(1000 * o.At.Y)), o.SeenAt, int64(math.Round(100 * o.Width)), int64(o.Evidence)}
	if o.Claimed {
		n[5] = 1
	}
	return n
}

func (n numbers) obstacle() Obstacle {
	return Obstacle{
		At:     site.Point{X: float64(n[0]) / 1000, Y: float64(n[1]) / 1000},
		SeenAt: n[2], Width: float64(n[3]) / 100, Evidence: int(n[4]), Claimed: n[5] != 0,
	}
}

// MarshalText implements [encoding.TextMarshaler]. Places are kept to the millimetre and widths to the centimetre.
func (list Obstacles) MarshalText() ([]byte, error) {
	var packed []byte
	var before numbers
	for _, o := range list {
		for i, n := range o.numbers() {
			packed, before[i] = binary.AppendVarint(packed, n-before[i]), n
		}
	}
	return base64.StdEncoding.AppendEncode(nil, packed), nil
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (list *Obstacles) UnmarshalText(text []byte) error {
	packed, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return err
	}
	var n numbers
	for *list = nil; len(packed) > 0; *list = append(*list, n.obstacle()) {
		for i := range n {
			change, size := binary.Varint(packed)
			if size <= 0 {
				return errors.New("the list of obstacles is cut short")
			}
			n[i], packed = n[i]+change, packed[size:]
		}
	}
	return nil
}
