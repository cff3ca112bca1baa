// Package birthmark tells a file from its copies.
package birthmark

// Of describes a file by what the system gave it at birth: what a restart, a
// rename or a change of owner keeps, and a copy does not. It is empty where
// the system gives nothing lasting.
//
// The device number is left out, since it can change at any boot.
func Of(path string) (string, error) { return of(path) }
