package app

// library is what the team has added to the built-in packs, and the index for finding.
type library struct{}

// refreshLibrary takes in the packs that the team has installed.
func (s *Station) refreshLibrary() error { return nil }
