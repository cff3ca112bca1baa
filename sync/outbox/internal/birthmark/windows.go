//go:build windows

package birthmark

import (
	"fmt"
	"os"

	"golang.org/x/sys/windows"
)

func of(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var (
		handle = windows.Handle(file.Fd())
		info   windows.ByHandleFileInformation
		kind   [windows.MAX_PATH + 1]uint16
	)
	if err := windows.GetFileInformationByHandle(handle, &info); err != nil {
		return "", err
	}
	err = windows.GetVolumeInformationByHandle(handle, nil, 0, nil, nil, nil, &kind[0], uint32(len(kind)))
	if err != nil || windows.UTF16ToString(kind[:]) != "NTFS" {
		return "", nil // on FAT, defragmenting changes a file's index
	}
	return fmt.Sprintf("%d-%d %d", info.FileIndexHigh, info.FileIndexLow, info.CreationTime.Nanoseconds()), nil
}
