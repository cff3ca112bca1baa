//go:build !linux && !darwin && !windows

package birthmark

import "os"

func of(path string) (string, error) {
	_, err := os.Stat(path)
	return "", err
}
