package app

type sending struct{}

func (s *Station) openSending() error { return nil }

// startSending lets waiting jobs go, in a process that stays running.
func (s *Station) startSending() {}

func (*sending) close() error { return nil }
