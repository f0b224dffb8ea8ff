// Package kernel has the arithmetic in which a solve spends its time: two small
// matrix operations. They come in AVX2 and NEON assembly and in Go;
// the build tag purego selects Go.
//
// Each assembly kernel rounds as the compiler does on its architecture, with
// fused multiply-adds on arm64 and none on amd64. So it gives the same numbers
// as its twin.
//
// Assembly may work on whole chunks, and so read and overwrite a row from
// its width up to [Padded] of that, and what it leaves there means nothing.
package kernel
