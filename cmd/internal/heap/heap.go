// Package heap spares a starting program its first garbage collections.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// StartAt puts off the first collection until the heap holds about so many MiB. Go's
// own 4 MiB has it collect a dozen times before the first page is drawn. GOGC prevails.
func StartAt(mebibytes int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(mebibytes * 100 / 4)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
