// Package nnf holds temporal formulas in negation normal form, over the
// operators X, U and W, and rewrites them towards the Δ2 normal form of Sickert
// and Esparza, in which U and W alternate at most once.
//
// A [Pool] simplifies each [Term] as it makes it and never makes the same one
// twice, so terms compare with ==. The same calls always give the same IDs.
package nnf
