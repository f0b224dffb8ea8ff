package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Keys that are not the fleet file's own.
const (
	robotsKey = "robots" // with a number: how many
	loadKey   = "load"   // multiplies the demand
)

// Axis is a key and the values to try for it, as YAML.
type Axis struct {
	Key    string
	Values []string
}

// UnmarshalText reads KEY=A,B. Commas within brackets or quotes part nothing,
// and 2..5 stands for the whole numbers from one to the other.
func (a *Axis) UnmarshalText(text []byte) error {
	key, list, _ := strings.Cut(string(text), "=")
	*a = Axis{Key: strings.TrimSpace(key)}
	for _, value := range split(list) {
		from, to, _ := strings.Cut(value, "..")
		first, firstErr := strconv.ParseInt(from, 10, 32)
		last, lastErr := strconv.ParseInt(to, 10, 32)
		if firstErr != nil || lastErr != nil {
			a.Values = append(a.Values, value)
			continue
		}
		if last < first || last-first+int64(len(a.Values)) >= MostRuns {
			return fmt.Errorf("%q is no range of up to %d numbers; write the lower first, as in 2..5", value, MostRuns)
		}
		for n := first; n <= last; n++ {
			a.Values = append(a.Values, strconv.FormatInt(n, 10))
		}
	}
	if a.Key == "" || slices.Contains(a.Values, "") {
		return fmt.Errorf("%q lacks a key or a value; write KEY=A,B, such as robots=2..5 or tuning.threshold=0.1,0.25", text)
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(a.Values))); len(distinct) < len(a.Values) {
		return fmt.Errorf("%q has a value twice; to repeat a run, give --runs", text)
	}
	return nil
}

func split(list string) (values []string) {
	start, depth, quote := 0, 0, rune(0)
	for i, r := range list {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '[' || r == '{' || r == '(':
			depth++
		case r == ']' || r == '}' || r == ')':
			depth--
		case r == ',' && depth == 0:
			values, start = append(values, strings.TrimSpace(list[start:i])), i+1
		}
	}
	return append(values, strings.TrimSpace(list[start:]))
}
