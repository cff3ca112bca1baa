//go:build linux

package birthmark

import (
	"fmt"
	"runtime"

	"golang.org/x/sys/unix"
)

func of(path string) (mark string, err error) {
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
	switch uint32(fs.Type) {
	case unix.MSDOS_SUPER_MAGIC, unix.EXFAT_SUPER_MAGIC, unix.FUSE_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.V9FS_MAGIC:
		return "", nil // these may make up their numbers at each mount
	}
	// Inode numbers are soon used again, so the time of birth matters. Older
	// Android kills a program that asks for it.
	var more unix.Statx_t
	if runtime.GOOS == "android" || unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_BTIME, &more) != nil || more.Mask&unix.STATX_BTIME == 0 {
		return fmt.Sprint(file.Ino), nil
	}
	return fmt.Sprintf("%d %d.%09d", file.Ino, more.Btime.Sec, more.Btime.Nsec), nil
}
