//go:build darwin

package birthmark

import (
	"fmt"

	"golang.org/x/sys/unix"
)

func of(path string) (string, error) {
	var (
		file unix.Stat_t
		fs   unix.Statfs_t
	)
	if err := unix.Stat(path, &file); err != nil {
		return "", err
	}
	if err := unix.Statfs(path, &fs); err != nil {
		return "", err
	}
	if kind := unix.ByteSliceToString(fs.Fstypename[:]); kind != "apfs" && kind != "hfs" {
		return "", nil // others may make up their numbers at each mount
	}
	return fmt.Sprintf("%d %d.%09d", file.Ino, file.Btim.Sec, file.Btim.Nsec), nil
}
