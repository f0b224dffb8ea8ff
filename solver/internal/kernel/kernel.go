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

// A Multiplication is a Product with its operands. A sweep repeats the same few at
// every step, so their lengths are checked once.
type Multiplication struct {
	shape     Product
	dst, a, b []float64
}

// Prepare has Run set dst to a·b. dst must overlap neither.
func (m *Multiplication) Prepare(p Product, dst, a, b []float64) {
	last := Padded(p.Width) - 1
	_, _, _ = dst[(p.Rows-1)*p.DstRow+last], a[(p.Rows-1)*p.ARow+(p.Inner-1)*p.AColumn], b[(p.Inner-1)*p.BRow+last]
	m.shape, m.dst, m.a, m.b = p, dst, a, b
}

// Run multiplies what the operands hold now.
func (m *Multiplication) Run() {
	if accelerated {
		multiplyVector(&m.shape, &m.dst[0], &m.a[0], &m.b[0])
	} else {
		m.shape.multiply(m.dst, m.a, m.b)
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

// Eliminate sets gains to scale times the start of the pivot's row of a matrix. Then
// it adds to each of the first rows, of which there is at least one, the gains times
// that row's entry in the pivot's column. gains may be a row that is not among those.
func Eliminate(matrix []float64, rows, stride, pivotRow, pivotColumn int, scale float64, gains []float64) {
	width := Padded(len(gains))
	_, _, _ = matrix[max(rows-1, pivotRow)*stride+max(width-1, pivotColumn)], matrix[pivotColumn], gains[:width]
	if accelerated {
		eliminateVector(&matrix[0], rows, stride, &matrix[pivotRow*stride], pivotColumn, scale, &gains[0], len(gains))
	} else {
		eliminate(matrix, rows, stride, pivotRow, pivotColumn, scale, gains)
	}
}

func eliminate(matrix []float64, rows, stride, pivotRow, pivotColumn int, scale float64, gains []float64) {
	for j, v := range matrix[pivotRow*stride:][:len(gains)] {
		gains[j] = scale * v
	}
	for i := range rows {
		addScaled(matrix[i*stride:][:len(gains)], matrix[i*stride+pivotColumn], gains)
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
