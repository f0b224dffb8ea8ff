package fold

// CheckTraffic returns an error if one of traffic's invariants does not hold.
func (f *Fold) CheckTraffic() error {
	if f.traffic == nil {
		return nil
	}
	return f.traffic.Check()
}
