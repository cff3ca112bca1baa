package scan

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms/internal/sheet"
)

// Incomplete is a data sheet of which too few parts were read. Parts and pages
// have the numbers printed on the sheet, whatever their order in the scan.
type Incomplete struct {
	// Sheet is the name printed above its codes.
	Sheet string
	// Any Needed of its Parts would have done.
	Parts, Needed, Pages int
	MissingParts         []int
	// No part was read from MissingPages, and only some from UnclearPages.
	MissingPages, UnclearPages []int
}

// String says what is missing and what to do, in sentences.
func (in Incomplete) String() string {
	var faults []string
	if len(in.MissingPages) > 0 {
		faults = append(faults, numbered("page", in.MissingPages)+" missing")
	}
	if len(in.UnclearPages) > 0 {
		faults = append(faults, numbered("page", in.UnclearPages)+" only partly readable")
	}
	return fmt.Sprintf("Data sheet %s is incomplete: %s. It needs %d of its %d parts, and %s not read. Scan all its pages again, or ask for it to be sent again.",
		in.Sheet, strings.Join(faults, ", and "), in.Needed, in.Parts, numbered("part", in.MissingParts))
}

// numbered writes "page 2 is" or "pages 1 and 3 to 5 are".
func numbered(noun string, numbers []int) string {
	if len(numbers) == 1 {
		return fmt.Sprintf("%s %d is", noun, numbers[0])
	}
	var items []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		if run < 3 {
			items, numbers = append(items, strconv.Itoa(numbers[0])), numbers[1:]
		} else {
			items, numbers = append(items, fmt.Sprintf("%d to %d", numbers[0], numbers[run-1])), numbers[run:]
		}
	}
	if last := len(items) - 1; last > 0 {
		items = []string{strings.Join(items[:last], ", "), items[last]}
	}
	return noun + "s " + strings.Join(items, " and ") + " are"
}

// pile sorts the codes from all the pages.
type pile struct {
	seen   map[string]bool
	codes  []string
	sheets [][]sheet.Part
	newer  error
}

func (p *pile) add(texts []string) {
	if p.seen == nil {
		p.seen = map[string]bool{}
	}
	slices.Sort(texts)
	for _, text := range texts {
		if p.seen[text] {
			continue
		}
		p.seen[text] = true
		// A damaged part is passed over, and so counts as missing.
		switch part, err := sheet.Parse(text); {
		case err == nil:
			p.addPart(part)
		case errors.Is(err, sheet.ErrNoPart):
			p.codes = append(p.codes, text)
		case errors.Is(err, sheet.ErrNewer):
			p.newer = err
		}
	}
}

func (p *pile) addPart(part sheet.Part) {
	i := slices.IndexFunc(p.sheets, func(parts []sheet.Part) bool { return parts[0].Set == part.Set })
	if i < 0 {
		p.sheets = append(p.sheets, []sheet.Part{part})
	} else if !has(p.sheets[i], part.Number) {
		p.sheets[i] = append(p.sheets[i], part)
	}
}

func has(parts []sheet.Part, number int) bool {
	return slices.ContainsFunc(parts, func(p sheet.Part) bool { return p.Number == number })
}

func (p *pile) result() (result *Result, refused []error) {
	result = &Result{Codes: p.codes}
	if p.newer != nil {
		refused = append(refused, p.newer)
	}
	for _, parts := range p.sheets {
		if len(parts) < parts[0].Needed {
			result.Incomplete = append(result.Incomplete, incomplete(parts))
			continue
		}
		content, err := sheet.Join(parts)
		if err != nil {
			refused = append(refused, err)
		} else if !slices.ContainsFunc(result.Contents, func(other []byte) bool { return bytes.Equal(other, content) }) {
			result.Contents = append(result.Contents, content)
		}
	}
	return result, refused
}

func incomplete(parts []sheet.Part) Incomplete {
	set := parts[0].Set
	in := Incomplete{Sheet: set.Name(), Parts: set.Count, Needed: set.Needed, Pages: set.Page(set.Count)}
	for number := 1; number <= set.Count; number++ {
		if has(parts, number) {
			continue
		}
		in.MissingParts = append(in.MissingParts, number)
		page, pages := set.Page(number), &in.MissingPages
		if slices.ContainsFunc(parts, func(p sheet.Part) bool { return set.Page(p.Number) == page }) {
			pages = &in.UnclearPages
		}
		*pages = slices.Compact(append(*pages, page))
	}
	return in
}
