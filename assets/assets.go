// Package assets embeds the built-in packs and the icon.
package assets

import (
	"embed"
	"io/fs"
)

//go:embed packs
var packs embed.FS

// Icon is the application's icon, as PNG.
//
//go:embed icon.png
var Icon []byte

// Packs lists the folder of each built-in pack, for forms.LoadPack.
func Packs() []fs.FS {
	var folders []fs.FS
	for _, name := range []string{"airport", "radio"} {
		folder, _ := fs.Sub(packs, "packs/"+name) // fails only on a malformed path
		folders = append(folders, folder)
	}
	return folders
}
