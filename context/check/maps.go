package check

import (
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

func (r *Report) examineMaps(l site.Layout) {
	warn := func(about string, grid *site.Grid) {
		for _, warning := range mapfile.Warnings(grid) {
			r.add(Finding{Kind: Misleading, Warning: true, Robots: []string{}, Text: about + ": " + warning})
		}
	}
	warn("the map", l.Grid)
	if l.Keepout != nil {
		mask := *l.Keepout
		mask.Unmapped = 0 // Only a mask's occupied cells count.
		warn("the keep-out mask", &mask)
	}
}
