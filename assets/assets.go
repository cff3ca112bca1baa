// Package assets embeds the built-in packs and the icon.
package assets

import (
	"embed"
	"io/fs"
)

//go:embed packs team
var packs embed.FS

// Icon is the application's icon, as PNG.
//
//go:embed icon.png
var Icon []byte

// Packs lists the folder of each built-in pack, for forms.LoadPack.
func Packs() []fs.FS {
	return []fs.FS{folder("packs/airport"), folder("packs/radio"), folder("packs/ics")}
}

// Team is the pack of sheets that belong to no incident, such as the settings.
func Team() fs.FS { return folder("team") }

func folder(path string) fs.FS {
	sub, _ := fs.Sub(packs, path) // fails only on a malformed path
	return sub
}
