package mapfile

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// Where a BMP file keeps its fields.
const (
	bmpPixelsAt      = 10
	bmpInfoAt        = 14 // the header's second part, which starts with its length
	bmpWidthAt       = 18
	bmpHeightAt      = 22
	bmpCompressionAt = 30
	bmpColoursAt     = 46
	bmpShortestInfo  = 40

	bmpRuns8, bmpRuns4 = 1, 2 // compressions
)

func bmpField(data []byte, at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }

// isRunLengthBMP tells the BMP files that the library does not read. GraphicsMagick,
// which Nav2 saves maps with, writes greys in this way.
func isRunLengthBMP(data []byte) bool {
	if !bytes.HasPrefix(data, []byte("BM")) || len(data) < bmpInfoAt+bmpShortestInfo || bmpField(data, bmpInfoAt) < bmpShortestInfo {
		return false
	}
	compression := bmpField(data, bmpCompressionAt)
	return compression == bmpRuns8 || compression == bmpRuns4
}

func decodeRunLengthBMP(data []byte) (picture, error) {
	const densest = 128 // pixels to a byte, in runs of 255
	c := canvas{width: bmpField(data, bmpWidthAt), height: bmpField(data, bmpHeightAt), bits: 8}
	if bmpField(data, bmpCompressionAt) == bmpRuns4 {
		c.bits = 4
	}
	if err := checkSize(c.width, c.height, densest*len(data)); err != nil {
		return picture{}, err
	}
	colours := bmpField(data, bmpColoursAt)
	if colours < 1 || colours > 1<<c.bits {
		colours = 1 << c.bits
	}
	paletteAt, pixelsAt := bmpInfoAt+bmpField(data, bmpInfoAt), bmpField(data, bmpPixelsAt)
	if pixelsAt < paletteAt+4*colours || pixelsAt > len(data) {
		return picture{}, errCutShort
	}
	c.pixels = make([]uint8, c.width*c.height)
	if err := c.paint(data[pixelsAt:]); err != nil {
		return picture{}, err
	}
	for i, colour := range c.pixels {
		if int(colour) >= colours {
			return picture{}, errors.New("a pixel's colour is not in its palette")
		}
		bgr := data[paletteAt+4*int(colour):]
		c.pixels[i] = luma(bgr[2], bgr[1], bgr[0])
	}
	return picture{c.width, c.height, func(x, y int) (uint8, bool) { return c.pixels[(c.height-1-y)*c.width+x], true }}, nil
}

// canvas takes runs of palette indexes, from the bottom row up.
type canvas struct {
	width, height, bits int
	pixels              []uint8
	x, y                int
}

func (c *canvas) paint(runs []byte) error {
	const endOfRow, endOfImage, jump = 0, 1, 2 // after a count of 0; more is a number of literal pixels
	for c.y < c.height {
		if len(runs) < 2 {
			return errCutShort
		}
		count, code, rest := int(runs[0]), int(runs[1]), runs[2:]
		operands := 0
		switch {
		case count > 0:
			c.put(count, runs[1:2])
		case code == endOfRow:
			c.x, c.y = 0, c.y+1
		case code == endOfImage:
			return nil
		case code == jump:
			if operands = 2; len(rest) < operands {
				return errCutShort
			}
			c.x, c.y = c.x+int(rest[0]), c.y+int(rest[1])
		default:
			if operands = 2 * ((code*c.bits + 15) / 16); len(rest) < operands {
				return errCutShort
			}
			c.put(code, rest[:operands])
		}
		runs = rest[operands:]
	}
	return nil
}

// put draws so many pixels from packed, over and over. Writers pad rows, so those past the edge are dropped.
func (c *canvas) put(count int, packed []byte) {
	for i := range min(count, c.width-c.x) {
		bit := i * c.bits
		c.pixels[c.y*c.width+c.x+i] = packed[bit/8%len(packed)] << (bit % 8) >> (8 - c.bits)
	}
	c.x += count
}
