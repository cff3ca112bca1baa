package layout

import "strings"

// Table is rows under a heading, which is repeated on each page.
type Table struct {
	Columns []Column
	Rows    []TableRow
}

// Column is a table's column. Share is its part of the width, against the sum of all shares.
type Column struct {
	Title string
	Share float64
}

// TableRow is one row, with an entry in Cells for each column.
type TableRow struct {
	// Group heads this row and those after it that have the same.
	Group string
	Cells [][]Item
	// Below runs under the row, across all but the first column.
	Below []Item
}

func (t Table) bands(c *composer) []band {
	if len(t.Columns) == 0 {
		return nil
	}
	widths := t.widths(c)
	heading := band{rule: Thin, keepWithNext: true, underlined: true}
	for i, column := range t.Columns {
		air := strip{height: 0.5}
		strips := append(append([]strip{air}, c.text(column.Title, labelStyle, widths[i]-2*padX)...), air)
		heading.cells = append(heading.cells, cell{width: widths[i], strips: strips})
	}
	var body []band
	group := ""
	for _, row := range t.Rows {
		if row.Group != group && row.Group != "" {
			title := c.cell([]Item{Strong(row.Group)}, c.width)
			body = append(body, band{rule: Thin, keepWithNext: true, cells: []cell{title}})
		}
		group = row.Group
		body = append(body, row.bands(c, widths)...)
	}
	for i := range body {
		body[i].heading = &heading
	}
	return append([]band{heading}, body...)
}

func (r TableRow) bands(c *composer, widths []float64) []band {
	b := band{rule: Thin, least: answerStyle.Height() + 2*padY, keepWithNext: len(r.Below) > 0}
	if c.byPen {
		b.least = penLeast + 2*padY
	}
	for i, width := range widths {
		filled := c.cell(r.Cells[i], width)
		filled.centred = true
		b.cells = append(b.cells, filled)
	}
	b.wish = b.height() + breathing
	if c.byPen {
		b.wish = penWish + 2*padY
	}
	if len(r.Below) == 0 {
		return []band{b}
	}
	below := band{rule: Thin, cells: []cell{c.cell(r.Below, c.width)}}
	if widths[0] < c.width/2 {
		below.cells = []cell{{width: widths[0], joined: true}, c.cell(r.Below, c.width-widths[0])}
	}
	return []band{b, below}
}

// widths first makes room for each word of the heading, and then for whole answers.
func (t Table) widths(c *composer) []float64 {
	shares, needs := make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	for i, column := range t.Columns {
		shares[i] = column.Share
		needs[i] = c.Width(strings.ReplaceAll(column.Title, " ", "\n"), labelStyle) + 2*padX
	}
	widths := lend(divide(c.width, shares), needs)
	for i, column := range t.Columns {
		needs[i] = max(needs[i], min(c.Width(column.Title, labelStyle)+2*padX, widths[i]))
		for _, row := range t.Rows {
			needs[i] = max(needs[i], c.natural(row.Cells[i])+2*padX)
		}
	}
	return lend(widths, needs)
}
