package kernel

// Chunk is the number of columns that assembly handles at once.
const Chunk = 8

// Padded rounds a width up to whole chunks.
func Padded(width int) int { return (width + Chunk - 1) &^ (Chunk - 1) }

// A Product is the shape of dst = a·b, where dst has Rows by Width entries and
// b has Inner by Width. All three are at least 1.
type Product struct {
	Rows, Inner, Width int
	DstRow, BRow       int // the distance from one row to the next
	ARow, AColumn      int // likewise; swap them to transpose a
}

// Multiply sets dst to a·b. dst must overlap neither.
func (p *Product) Multiply(dst, a, b []float64) {
	last := Padded(p.Width) - 1
	_, _, _ = dst[(p.Rows-1)*p.DstRow+last], a[(p.Rows-1)*p.ARow+(p.Inner-1)*p.AColumn], b[(p.Inner-1)*p.BRow+last]
	if accelerated {
		multiplyVector(p, &dst[0], &a[0], &b[0])
	} else {
		p.multiply(dst, a, b)
	}
}

func (p *Product) multiply(dst, a, b []float64) {
	for i := range p.Rows {
		row := dst[i*p.DstRow:][:p.Width]
		clear(row)
		for k := range p.Inner {
			addScaled(row, a[i*p.ARow+k*p.AColumn], b[k*p.BRow:])
		}
	}
}

// Eliminate sets gains to scale times the pivot's row of a matrix. Then it adds to
// each of the first rows, of which there is at least one, the gains times that
// row's entry in the pivot's column.
func Eliminate(matrix []float64, rows, stride, pivot int, scale float64, gains []float64) {
	width := Padded(len(gains))
	_, _, _ = matrix[max(rows-1, pivot)*stride+width-1], gains[:width], gains[pivot]
	if accelerated {
		eliminateVector(&matrix[0], rows, stride, pivot, scale, &gains[0], width)
	} else {
		eliminate(matrix, rows, stride, pivot, scale, gains)
	}
}

func eliminate(matrix []float64, rows, stride, pivot int, scale float64, gains []float64) {
	for j, v := range matrix[pivot*stride:][:len(gains)] {
		gains[j] = scale * v
	}
	for i := range rows {
		row := matrix[i*stride:][:len(gains)]
		addScaled(row, row[pivot], gains)
	}
}

func addScaled(y []float64, a float64, x []float64) {
	if a == 0 {
		return
	}
	for i, v := range x[:len(y)] {
		y[i] += a * v
	}
}
