package site

import (
	"math"
	"slices"
	"strings"
)

// Area is the points inside every region of In and outside every region of Out.
type Area struct {
	In  []string `json:"in,omitempty"`
	Out []string `json:"out,omitempty"`
}

// String writes the area as a formula, such as "q1 & !q2".
func (a Area) String() string {
	terms := slices.Clone(a.In)
	for _, name := range a.Out {
		terms = append(terms, "!"+name)
	}
	if len(terms) == 0 {
		return "anywhere"
	}
	return strings.Join(terms, " & ")
}

// Equal reports whether two areas name the same regions, in any order.
func (a Area) Equal(b Area) bool {
	return subset(a.In, b.In) && subset(b.In, a.In) && subset(a.Out, b.Out) && subset(b.Out, a.Out)
}

func subset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(all, name) })
}

// Barrier is a Boolean barrier function for a union of areas: over the regions'
// signed distances, AND is max, OR is min and NOT negates. Where borders run together,
// less than 8 cm apart, what lies between them is no part of an area. The zero Barrier is
// the empty union.
type Barrier struct {
	areas []conjunction
}

type conjunction struct {
	literals []literal
	border   *border // nil unless it has seams
}

type literal struct {
	shape Shape
	sign  float64 // -1 for the outside
}

// Barrier looks up the regions of the areas once. A name that the site does not
// have stands for an empty region.
func (s *Site) Barrier(areas []Area) Barrier {
	var b Barrier
	for _, area := range areas {
		if in := s.literals(area.In, 1); len(in) == len(area.In) {
			all := slices.Concat(in, s.literals(area.Out, -1))
			b.areas = append(b.areas, conjunction{all, s.borders.of(area, all)})
		}
	}
	return b
}

func (s *Site) literals(names []string, sign float64) []literal {
	var literals []literal
	for _, name := range names {
		if region, ok := s.Region(name); ok {
			literals = append(literals, literal{region.Shape, sign})
		}
	}
	return literals
}

// Distance is negative inside an area and positive outside them all; its size is
// at most the distance to the union's border. It is +Inf if there are no areas,
// and -Inf if one is "anywhere".
func (b Barrier) Distance(p Point) float64 {
	d, _ := b.Away(p)
	return d
}

// Away returns [Barrier.Distance] and its gradient: a unit vector, or zero where
// the distance is infinite.
func (b Barrier) Away(p Point) (float64, Point) {
	least, gradient := math.Inf(1), Point{}
	for _, area := range b.areas {
		most, steepest := math.Inf(-1), Point{}
		for i := range area.literals {
			l := &area.literals[i]
			if d, g := l.shape.away(p); l.sign*d > most {
				most, steepest = l.sign*d, g.Scale(l.sign)
			}
		}
		if area.border != nil && most < least {
			most, steepest = area.border.away(p, most, steepest)
		}
		if most < least {
			least, gradient = most, steepest
		}
	}
	return least, gradient
}
