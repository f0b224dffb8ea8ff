// Package walk knows the ways that people take over a floor: through its doors and round its
// corners. [Ways] finds the way from anywhere to a region, and a [Walk] is a way with a pace.
package walk
