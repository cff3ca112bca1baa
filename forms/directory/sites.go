package directory

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"watchbook/forms/tabular"
)

var (
	zoneWord   = regexp.MustCompile(`^(?i:zone)(?: (.+)|(\d.*))$`)
	zoneNumber = regexp.MustCompile(`^\d{1,9}(?:[.,]0+|(?:\.\d+)?[eE]\+?\d{1,2})?$`)
)

// plainZone undoes what a spreadsheet or a typist may have done to a zone's number.
func plainZone(text string) (zone string, numbered bool) {
	zone = zoneWord.ReplaceAllString(width.Fold.String(text), "$1$2")
	if n, err := strconv.ParseFloat(strings.Replace(zone, ",", ".", 1), 64); err == nil && zoneNumber.MatchString(zone) {
		return strconv.FormatFloat(n, 'f', -1, 64), true
	}
	return zone, false
}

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
		name := r.first(Site)
		zone, _ := plainZone(r.first(Zone))
		switch {
		case len(r.cells) == 1 && isComment(name+zone), isTotal(name), isTotal(zone):
			l.notef(r.line, "%.40q is taken for a remark or a total, and is not read", strings.TrimSpace(name+" "+zone))
		case name == "":
			l.faultf(r.line, "it has a zone and no site: name the site, or delete the row")
		case zone == "":
			l.faultf(r.line, "%q has no zone: give each row its own", name)
		default:
			entries = append(entries, Entry{r.line, name, map[Column]string{Zone: zone}})
		}
	}
	named := slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { _, numbered := plainZone(e.Cells[Zone]); return numbered })
	for i := 0; i < len(named) && 2*len(named) < len(entries); i++ {
		l.notef(named[i].Line, "most zones are numbers, but %q makes a zone of its own: check it", named[i].Cells[Zone])
	}
	return l.finish(entries, "keep one, or give the two sites different names")
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//") || strings.HasPrefix(strings.ToLower(text), "total ")
}

func isTotal(text string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "subtotal", "合計", "合计", "總計", "总计"}, plainName(text))
}
