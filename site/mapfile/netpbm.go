package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
)

// netpbm reads PBM, PGM and PPM images: P1 to P3 as text, P4 to P6 as bytes.
type netpbm struct {
	rest  []byte
	kind  byte
	white int   // the largest sample
	err   error // the first fault
}

func isNetpbm(data []byte) bool {
	return len(data) > 2 && data[0] == 'P' && '1' <= data[1] && data[1] <= '6'
}

func decodeNetpbm(data []byte) (picture, error) {
	r := &netpbm{rest: data[2:], kind: data[1], white: 1}
	const anyLength = 18 // digits; more could overflow
	width, height := r.number(anyLength), r.number(anyLength)
	if r.kind != '1' && r.kind != '4' {
		r.white = r.number(anyLength)
	}
	if r.err != nil {
		return picture{}, r.err
	}
	if r.white < 1 || r.white > math.MaxUint16 {
		return picture{}, fmt.Errorf("its white is %d, which is not from 1 to %d", r.white, math.MaxUint16)
	}
	if err := checkSize(width, height, 8*len(r.rest)); err != nil {
		return picture{}, err
	}
	if r.kind >= '4' {
		r.endHeader(r.rowBytes(width) * height)
	}
	greys := make([]uint8, width*height)
	for y := 0; y < height && r.err == nil; y++ {
		r.row(greys[y*width:][:width])
	}
	return picture{width, height, func(x, y int) (uint8, bool) { return greys[y*width+x], true }}, r.err
}

func (r *netpbm) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// number skips blanks and comments, and reads at most so many digits.
func (r *netpbm) number(digits int) int {
	for len(r.rest) > 0 && (r.rest[0] <= ' ' || r.rest[0] == '#') {
		if r.rest[0] == '#' {
			r.skipComment()
		} else {
			r.rest = r.rest[1:]
		}
	}
	value, i := 0, 0
	for ; i < digits && i < len(r.rest) && '0' <= r.rest[i] && r.rest[i] <= '9'; i++ {
		value = 10*value + int(r.rest[i]-'0')
	}
	switch {
	case len(r.rest) == 0:
		r.fail(errCutShort)
	case i == 0 && r.err == nil:
		r.fail(fmt.Errorf("it has %q where a number belongs", r.rest[0]))
	}
	r.rest = r.rest[i:]
	return value
}

func (r *netpbm) skipComment() {
	end := bytes.IndexAny(r.rest, "\r\n")
	if end < 0 {
		end = len(r.rest)
	}
	r.rest = r.rest[end:]
}

func (r *netpbm) rowBytes(width int) int {
	switch r.kind {
	case '4':
		return (width + 7) / 8
	case '6':
		width *= 3
	}
	if r.white > math.MaxUint8 {
		return 2 * width
	}
	return width
}

// endHeader skips the one blank before a raster of so many bytes. Only the
// length tells a CRLF there from a CR and a first pixel of 10.
func (r *netpbm) endHeader(raster int) {
	if bytes.HasPrefix(r.rest, []byte("#")) {
		r.skipComment()
	}
	switch {
	case len(r.rest) <= raster:
		r.fail(errCutShort)
	case len(r.rest) >= raster+2 && bytes.HasPrefix(r.rest, []byte("\r\n")):
		r.rest = r.rest[2:]
	default:
		r.rest = r.rest[1:]
	}
}

func (r *netpbm) row(greys []uint8) {
	for x := range greys {
		switch r.kind {
		case '1':
			greys[x] = 255 - r.scale(r.number(1))
		case '4':
			greys[x] = 255 - r.scale(int(r.rest[x/8]>>(7-x%8)&1))
		case '3', '6':
			greys[x] = luma(r.sample(), r.sample(), r.sample())
		default:
			greys[x] = r.sample()
		}
	}
	if r.kind == '4' {
		r.rest = r.rest[r.rowBytes(len(greys)):]
	}
}

func (r *netpbm) sample() uint8 {
	const digits = 9
	var value int
	switch {
	case r.kind < '4':
		value = r.number(digits)
	case r.white > math.MaxUint8:
		value, r.rest = int(r.rest[0])<<8|int(r.rest[1]), r.rest[2:]
	default:
		value, r.rest = int(r.rest[0]), r.rest[1:]
	}
	return r.scale(value)
}

var errTooBright = errors.New("a pixel is brighter than the white in its header")

func (r *netpbm) scale(sample int) uint8 {
	if sample > r.white {
		r.fail(errTooBright)
	}
	return uint8((255*sample + r.white/2) / r.white)
}
