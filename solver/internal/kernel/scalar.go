//go:build !(amd64 || arm64) || purego

package kernel

const accelerated = false

func multiplyVector(*Product, *float64, *float64, *float64) { panic("kernel: no assembly") }

func eliminateVector(*float64, int, int, *float64, int, float64, *float64, int) {
	panic("kernel: no assembly")
}
