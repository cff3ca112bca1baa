//go:build unix

package disk

import "golang.org/x/sys/unix"

// Free is the number of bytes that can still be written in a folder, if the system will say.
func Free(dir string) (bytes int64, known bool) {
	var fs unix.Statfs_t
	if err := unix.Statfs(dir, &fs); err != nil || fs.Blocks == 0 {
		return 0, false
	}
	return int64(fs.Bavail) * int64(fs.Bsize), true //nolint:unconvert // the types differ between systems
}
