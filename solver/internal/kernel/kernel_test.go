package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func noise(r *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(r.IntN(3)) * r.NormFloat64()
	}
	return values
}

func view(data []float64, rows, width, stride int) mat.Matrix {
	return mat.NewDense(rows, stride, data[:rows*stride]).Slice(0, rows, 0, width)
}

// agree compares a kernel's output with gonum's, with its twin's exactly, and,
// beyond the padding, with what was there before.
func agree(t *testing.T, got, twin []float64, want mat.Matrix, stride int) {
	t.Helper()
	rows, width := want.Dims()
	if !mat.EqualApprox(view(got, rows, width, stride), want, 1e-12) {
		t.Fatalf("%d by %d: the kernel differs from gonum", rows, width)
	}
	for i := range got {
		if padding := i < rows*stride && i%stride >= width && i%stride < Padded(width); !padding && got[i] != twin[i] {
			t.Fatalf("%d by %d: entry %d is %v, and %v in Go", rows, width, i, got[i], twin[i])
		}
	}
}

func TestMultiply(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		p := Product{Rows: 1 + r.IntN(9), Inner: 1 + r.IntN(6), Width: 1 + r.IntN(26)}
		p.DstRow, p.BRow, p.ARow, p.AColumn = Padded(p.Width)+r.IntN(3), p.Width+r.IntN(3), p.Inner, 1
		a, b, got := noise(r, p.Rows*p.Inner), noise(r, p.Inner*p.BRow+Chunk), noise(r, (p.Rows+1)*p.DstRow)
		left := view(a, p.Rows, p.Inner, p.Inner)
		if r.IntN(2) == 0 {
			p.ARow, p.AColumn, left = 1, p.Rows, view(a, p.Inner, p.Rows, p.Rows).T()
		}
		var want mat.Dense
		want.Mul(left, view(b, p.Inner, p.Width, p.BRow))
		twin := slices.Clone(got)
		var m Multiplication
		m.Prepare(p, got, a, b)
		m.Run()
		p.multiply(twin, a, b)
		agree(t, got, twin, &want, p.DstRow)
	}
}

func TestEliminate(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range 500 {
		rows, width, scale := 1+r.IntN(9), 1+r.IntN(26), r.NormFloat64()
		stride := Padded(width) + r.IntN(3)
		pivot, column := r.IntN(rows+2), r.IntN(stride)
		got := noise(r, (max(rows, pivot)+1)*stride)
		var want mat.Dense
		before := view(got, rows, width, stride)
		want.RankOne(before, scale, mat.NewVecDense(rows, mat.Col(nil, column, view(got, rows, stride, stride))), mat.NewVecDense(width, got[pivot*stride:][:width]))
		twin, gains, twinGains := slices.Clone(got), noise(r, Padded(width))[:width], noise(r, width)
		Eliminate(got, rows, stride, pivot, column, scale, gains)
		eliminate(twin, rows, stride, pivot, column, scale, twinGains)
		agree(t, got, twin, &want, stride)
		if !slices.Equal(gains, twinGains) {
			t.Fatalf("gains are %v, and %v in Go", gains, twinGains)
		}
	}
}
