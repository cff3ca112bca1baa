package app

import (
	"fmt"
	"image"
	"io"

	"watchbook/forms/logo"
	"watchbook/store"
)

// kindLogo holds a logo as a 1-bit PNG. The settings, and each revision issued under it, name it by its hash.
const kindLogo store.Kind = "logo"

const logoKey = "_logo"

// Logo is the team's logo as pages have it, in black and white, or nil. It never waits for the disk.
func (s *Station) Logo() image.Image { return s.settings.get().logo }

// SetLogo makes the team's logo of a PNG, JPEG or TIFF, or takes it away if
// picture is nil. Revisions already issued keep the logo that they had.
func (s *Station) SetLogo(picture io.Reader) (err error) {
	var reduced []byte
	if picture != nil {
		if reduced, err = logo.Reduce(picture); err != nil {
			return fmt.Errorf("the logo was not changed: %w", err)
		}
	}
	return s.change(func(w *write) error {
		var hash definitionHash
		if reduced != nil {
			hash = w.keep(kindLogo, reduced)
		}
		return w.setTeamKey(SettingsSheet(), logoKey, string(hash))
	})
}

// logoOf is nil also where the logo is not on this station, as for a record that came on paper: a page is never held up for it.
func (s *Station) logoOf(v *Revision) image.Image {
	if v.frozen.Logo == "" {
		return nil
	}
	picture, _ := s.storedLogo(v.frozen.Logo)
	return picture
}

func (s *Station) storedLogo(hash definitionHash) (image.Image, error) {
	body, err := s.content(kindLogo, hash)
	if err != nil {
		return nil, err
	}
	return logo.Decode(body)
}
