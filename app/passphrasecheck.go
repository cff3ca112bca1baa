package app

import "watchbook/store"

// CheckPassphrase gives ErrLocked unless Open would take the passphrase. The folder may be in use.
func CheckPassphrase(dir, passphrase string) error { return store.CheckPassphrase(dir, passphrase) }
