package figures

import (
	"bytes"
	"encoding/csv"
	"strconv"
)

// table lists every run as CSV.
func table(variations []variation) []byte {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', 3, 64) }
	rows := [][]string{{"scenario", "seed", "controller", "breaches", "broken", "collisions", "closest", "goal", "touches"}}
	for _, p := range variations {
		for _, o := range []Outcome{p.baseline, p.tracking, p.contingency} {
			goal := ""
			if o.Goal > 0 {
				goal = number(o.Goal)
			}
			rows = append(rows, []string{
				p.scenario, strconv.FormatUint(p.seed, 10), o.Controller,
				strconv.Itoa(o.Breaches), number(o.Broken), strconv.Itoa(o.Collisions), number(o.Closest), goal, strconv.Itoa(o.Touches),
			})
		}
	}
	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // a buffer takes everything
	return file.Bytes()
}
