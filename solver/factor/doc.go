// Package factor has common costs and constraints for package solver. Add one
// by pointer to change its fields between solves; the lengths of its slices
// must stay as they were when the solver was built.
package factor
