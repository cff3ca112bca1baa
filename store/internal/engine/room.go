package engine

import (
	"errors"
	"time"

	"watchbook/store/internal/disk"
)

// ErrDiskFull reports a write that was not begun.
var ErrDiskFull = errors.New("the disk is full: delete other files from it to make room")

const (
	// largestMerge is about the most that Badger writes in one step, whatever the store's size.
	largestMerge = 32 << 20
	margin       = 2 << 20
	// warnAbove is how much can still be written when the warning starts.
	warnAbove = 200 << 20
)

// closingRoom lets Badger turn its log into a table, and merge that with others.
func (db *DB) closingRoom() int64 { return margin + 2*min(db.size.Load(), largestMerge) }

func (db *DB) has(bytes int64) bool {
	if db.dir == "" {
		return true
	}
	free, known := disk.Free(db.dir)
	return !known || free >= bytes
}

// MayClose reports whether there is room for what Badger writes as it closes or opens.
func (db *DB) MayClose() bool { return db.has(db.closingRoom()) }

// AwaitRoomToClose is MayClose with patience, since a merge that is under way gives its room back when it ends.
func (db *DB) AwaitRoomToClose(patience time.Duration) bool {
	for giveUp := time.Now().Add(patience); !db.MayClose(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(giveUp) {
			return false
		}
	}
	return true
}

// Reserve must come before each write, and leaves room to close after it.
func (db *DB) Reserve(bytes int) error {
	if !db.has(db.closingRoom() + margin + 3*int64(bytes)) {
		return ErrDiskFull
	}
	db.size.Add(int64(bytes))
	return nil
}

// Room is about how many bytes can be written before Reserve refuses, and whether that is few.
func (db *DB) Room(dir string) (bytes int64, low bool) {
	free, known := disk.Free(dir)
	bytes = max(free-db.closingRoom()-margin, 0)
	return bytes, known && bytes < warnAbove
}
