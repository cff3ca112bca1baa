package directory

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"watchbook/forms/tabular"
)

// zoneNumber is a zone as a spreadsheet or a typist may have dressed it up.
var zoneNumber = regexp.MustCompile(`^(?i:zone ?)?0*(\d+)(?:[.,]0+)?$`)

// ReadSites reads a list with a site and its zone on each row. The encoding may be empty.
func ReadSites(file io.Reader, encoding string) (*List, error) {
	data, err := tabular.Load(file)
	if err != nil {
		return nil, err
	}
	book, err := tabular.Read(data, encoding)
	if err != nil {
		return nil, err
	}
	h, found := findHeader(book, siteHeadings, func(h header) bool { return h.has(Site) && h.has(Zone) })
	if !found {
		return nil, errors.New(`no row names its columns: add one with "Site" and "Zone", and use 1 as the zone if there is only one`)
	}
	l := &List{Text: book.Text}
	var entries []Entry
	for _, r := range l.readTable(book, h) {
		name, zone := r.first(Site), zoneNumber.ReplaceAllString(r.first(Zone), "$1")
		if len(zone) > len("zone ") && strings.EqualFold(zone[:len("zone ")], "zone ") {
			zone = zone[len("zone "):]
		}
		switch {
		case len(r.cells) == 1 && isComment(name+zone):
			l.notef(r.line, "%.40q is taken for a remark, and is not read", name+zone)
		case name == "":
			l.faultf(r.line, "it has a zone and no site: name the site, or delete the row")
		case zone == "":
			l.faultf(r.line, "%q has no zone: give each row its own", name)
		default:
			entries = append(entries, Entry{r.line, name, map[Column]string{Zone: zone}})
		}
	}
	return l.finish(entries, "keep one, or give the two sites different names")
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//") || strings.HasPrefix(strings.ToLower(text), "total")
}
