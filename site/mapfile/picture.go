package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/bmp"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

const maxImageBytes = 256 << 20

// picture is an image as 8-bit greys, with row 0 at the top.
type picture struct {
	width, height int
	at            func(x, y int) (grey uint8, opaque bool)
}

// codec is a library's decoder for one format.
type codec struct {
	magic   string
	densest int // the most pixels that a byte of the format can hold
	header  func(io.Reader) (image.Config, error)
	decode  func(io.Reader) (image.Image, error)
}

var codecs = []codec{
	{"\x89PNG", 8 * 1032, png.DecodeConfig, png.Decode},  // a bit each, at deflate's best ratio
	{"\xff\xd8", 8 * 64, jpeg.DecodeConfig, jpeg.Decode}, // a bit to a block
	{"BM", 8, bmp.DecodeConfig, bmp.Decode},
}

var (
	errTooLarge = fmt.Errorf("the limit is %d pixels", site.MaxCells)
	errCutShort = errors.New("the file ends before its last pixel")
)

// readPicture tells the format by the content, as Nav2 does.
func readPicture(path string) (picture, error) {
	data, err := input.ReadFile(path, maxImageBytes)
	if err != nil {
		return picture{}, err
	}
	p, err := decodePicture(data)
	if err != nil {
		mend := "save it again as PGM or PNG"
		if errors.Is(err, errTooLarge) {
			mend = shrinkIt
		}
		return picture{}, &input.Error{File: path, Problem: "cannot read the image: " + err.Error(), Mend: mend}
	}
	return p, nil
}

func decodePicture(data []byte) (picture, error) {
	if input.HasMark(data) { // an image in text, saved by an editor
		if text, err := input.Decode("", data); err == nil {
			data = []byte(text)
		}
	}
	if isNetpbm(data) {
		return decodeNetpbm(data)
	}
	if isRunLengthBMP(data) {
		return decodeRunLengthBMP(data)
	}
	for _, c := range codecs {
		if bytes.HasPrefix(data, []byte(c.magic)) {
			return c.picture(data)
		}
	}
	return picture{}, errors.New("it is not PGM, PNG, BMP or JPEG")
}

func (c codec) picture(data []byte) (picture, error) {
	header, err := c.header(bytes.NewReader(data))
	if err != nil {
		return picture{}, err
	}
	if err := checkSize(header.Width, header.Height, c.densest*len(data)); err != nil {
		return picture{}, err
	}
	img, err := c.decode(bytes.NewReader(data))
	if err != nil {
		return picture{}, err
	}
	return picture{img.Bounds().Dx(), img.Bounds().Dy(), greys(img)}, nil
}

// checkSize judges a header before any memory is spent on its word. The file
// has room for so many pixels at most.
func checkSize(width, height, room int) error {
	switch {
	case width < 1 || height < 1:
		return errors.New("it has no pixels")
	case !fits(width, height):
		return fmt.Errorf("it is %d x %d, and %w", width, height, errTooLarge)
	case width*height > room:
		return errCutShort
	}
	return nil
}

// greys reads colours without multiplying by alpha, which raw mode ignores.
func greys(img image.Image) func(x, y int) (uint8, bool) {
	plain := func(c color.NRGBA) (uint8, bool) { return luma(c.R, c.G, c.B), c.A == 0xff }
	switch img := img.(type) {
	case *image.Gray:
		return func(x, y int) (uint8, bool) { return img.GrayAt(x, y).Y, true }
	case *image.RGBA: // decoders use it only for opaque images
		return func(x, y int) (uint8, bool) { return plain(color.NRGBA(img.RGBAAt(x, y))) }
	case *image.NRGBA:
		return func(x, y int) (uint8, bool) { return plain(img.NRGBAAt(x, y)) }
	}
	return func(x, y int) (uint8, bool) {
		switch c := img.At(x, y).(type) {
		case nil: // an index beyond an empty palette
			return 0, false
		case color.NRGBA:
			return plain(c)
		case color.NRGBA64:
			return luma(narrow(uint32(c.R)), narrow(uint32(c.G)), narrow(uint32(c.B))), narrow(uint32(c.A)) == 0xff
		default:
			r, g, b, a := c.RGBA()
			return luma(narrow(r), narrow(g), narrow(b)), narrow(a) == 0xff
		}
	}
}

// narrow rounds a 16-bit sample to 8 bits.
func narrow(sample uint32) uint8 { return uint8((sample + 128) / 257) }

// luma weighs a colour as Rec. 601 does, and leaves a grey as it is.
func luma(r, g, b uint8) uint8 {
	return uint8((299*int(r) + 587*int(g) + 114*int(b) + 500) / 1000)
}
