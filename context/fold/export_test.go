package fold

// CheckTraffic returns an error if one of traffic's invariants does not hold.
func (f *Fold) CheckTraffic() error {
	for _, t := range f.traffic {
		if err := t.Check(); err != nil {
			return err
		}
	}
	return nil
}
