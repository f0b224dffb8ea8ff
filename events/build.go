package events

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
)

// Build identifies the code that computed something. Floating-point results
// repeat exactly only on the same build and kind of CPU.
type Build struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Arch     string `json:"arch"`
	Rounding string `json:"rounding,omitempty"` // a fingerprint of how the compiler and the CPU round
}

func (b Build) String() string {
	return fmt.Sprintf("hedge %s (%s, %s, rounding %s)", b.Version, b.Go, b.Arch, b.Rounding)
}

// version is stamped by the linker in a release. Without it, a build has the version that Go gives it.
var version string

// ThisBuild describes the running program.
func ThisBuild() Build { return thisBuild() }

var thisBuild = sync.OnceValue(func() Build {
	build := Build{Version: version, Go: runtime.Version(), Arch: runtime.GOARCH, Rounding: rounding()}
	if info, ok := debug.ReadBuildInfo(); ok {
		build.Version = cmp.Or(version, info.Main.Version)
	}
	return build
})

// rounding hashes results that depend on whether the compiler fuses x*y + z, and on which
// assembly the math package picks for the CPU. No version or build setting tells the latter.
func rounding() string {
	hash := fnv.New32a()
	for i := range 256 {
		x := float64(i+1) / 37
		fmt.Fprintln(hash, x*x-1.1, math.Exp(-x), math.Log(x), math.Sin(x), math.Atan2(x, 3), math.Hypot(x, 0.7), math.Pow(x, 0.3))
	}
	return fmt.Sprintf("%08x", hash.Sum32())
}
