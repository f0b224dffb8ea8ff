//go:build (amd64 || arm64) && !purego

package kernel

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

var accelerated = runtime.GOARCH == "arm64" || cpu.X86.HasAVX2

//go:noescape
func multiplyVector(p *Product, dst, a, b *float64)

//go:noescape
func eliminateVector(matrix *float64, rows, stride int, source *float64, column int, scale float64, gains *float64, width int)
