package input

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	mostListed   = 12  // names in one message
	longestGuess = 128 // runes; comparing costs the product of two lengths
)

// Suggest words the mend for an unknown name: the nearest of the known ones if
// one is near, and otherwise a list of them.
func Suggest(name string, known []string) string {
	if len(known) == 0 {
		return "none is declared"
	}
	known = slices.Sorted(slices.Values(known))
	composed := norm.NFC.String(name)
	if i := slices.IndexFunc(known, func(other string) bool { return other != name && norm.NFC.String(other) == composed }); i >= 0 {
		return fmt.Sprintf("%q looks the same, but its accents are stored in another way, so copy it", known[i])
	}
	if nearest, ok := Nearest(name, known); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if len(known) > mostListed {
		known = append(known[:mostListed], "…")
	}
	return "use one of " + strings.Join(known, ", ")
}

// Nearest returns the first of the known names that name is the likeliest slip for, if any.
func Nearest(name string, known []string) (nearest string, ok bool) {
	typed := []rune(strings.ToLower(name))
	if len(typed) > longestGuess {
		return "", false
	}
	least := len(typed)/3 + 2
	for _, candidate := range known {
		if d := editDistance(typed, []rune(strings.ToLower(candidate))); d < least {
			nearest, least = candidate, d
		}
	}
	return nearest, nearest != ""
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
