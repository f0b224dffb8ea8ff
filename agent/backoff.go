package agent

// backOff starts a flight for a robot that has long stood in a door or a passage beside someone who
// stands too. They may be waiting to get through, and nothing else would show where they want to go.
func (a drive) backOff() *flight {
	const (
		beside   = 0.8  // metres between the bodies
		patience = 6000 // milliseconds
	)
	if a.Ticks%lookEach != 0 {
		return nil
	}
	var f *flight
	for i := range a.Surroundings.Spots {
		spot := &a.Surroundings.Spots[i]
		switch {
		case !spot.Stands || a.Command.Speed > crawl || a.in.Power.Docked || spot.At.Dist(a.at()) > a.space.Radius+spot.Radius+beside ||
			!a.blocksWalkers(a.space.Roadmap.Nearest(a.at())):
			spot.FacedAt = 0
		case spot.FacedAt == 0:
			spot.FacedAt = a.Now
		case a.Now-spot.FacedAt > patience:
			f, spot.FacedAt = &flight{Aside: spot.Name}, 0
		}
	}
	return f
}
