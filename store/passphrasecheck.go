package store

// CheckPassphrase reports whether a passphrase opens a folder, which may be in use.
func CheckPassphrase(dir, passphrase string) error {
	v, err := loadVault(dir)
	if err != nil {
		return err
	}
	return (&Store{vault: v}).unlock(passphrase)
}
