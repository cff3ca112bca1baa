package app

import (
	"fmt"
	"io"
	"slices"

	"watchbook/forms"
	"watchbook/forms/tabular"
)

// grid is a table whose columns are named as they are met, since the records of one form may have several definitions.
type grid struct {
	tabular.Table
	columns map[string]int
}

func newGrid(name string, fixed ...string) *grid {
	g := &grid{tabular.Table{Name: name, Rows: [][]tabular.Cell{nil}}, map[string]int{}}
	g.Rows[0] = tabular.Texts(fixed...)
	return g
}

func (g *grid) addRow(fixed ...string) { g.Rows = append(g.Rows, tabular.Texts(fixed...)) }

// set fills a cell of the last row.
func (g *grid) set(name string, cell forms.ExportCell) {
	i, known := g.columns[name]
	if !known {
		i, g.columns[name] = len(g.Rows[0]), len(g.Rows[0])
		g.Rows[0] = append(g.Rows[0], tabular.Cell{Text: name})
	}
	if row := &g.Rows[len(g.Rows)-1]; cell.Text != "" {
		*row = append(*row, make([]tabular.Cell, max(0, i+1-len(*row)))...)
		(*row)[i] = tabular.Cell{Text: cell.Text, Number: cell.Number}
	}
}

// The fixed columns have capitals and spaces, so that none is taken for a field's id.
var (
	incidentColumns = []string{"Incident ref", "Incident title", "Kind of incident", "Real or exercise", "Opened at", "Closed at"}
	recordColumns   = []string{"Record ref", "Form id", "Record state", "Last revision", "Issued at", "Issued by", "Void reason"}
)

func (in *Incident) fixedCells() []string {
	return []string{in.Reference, in.Title, in.Procedure, map[bool]string{false: "real", true: "exercise"}[in.Exercise], isoTime(in.Opened), isoTime(in.Closed)}
}

func (r *Record) fixedCells() []string {
	cells := []string{r.Reference, r.Form.ID, string(r.State), "", "", "", r.Voided.Text}
	if v := r.Latest(); v != nil {
		cells[3], cells[4], cells[5] = v.Name, isoTime(v.At), v.By
	}
	return cells
}

// csvExport has a row for each answer or, for one form, a row for each record.
type csvExport struct {
	w    io.Writer
	wide bool
	grid *grid
}

func (x *csvExport) table() *grid {
	if x.grid == nil && x.wide {
		x.grid = newGrid("", slices.Concat(recordColumns, incidentColumns)...)
	} else if x.grid == nil {
		x.grid = newGrid("", slices.Concat(incidentColumns, recordColumns, []string{"Field id", "Field label", "Field value"})...)
	}
	return x.grid
}

func (x *csvExport) add(in *Incident, records []*Record) error {
	g := x.table()
	if !x.wide {
		records = append([]*Record{in.Sheet}, records...)
	}
	for _, r := range records {
		cells := r.Form.Cells(r.Answers)
		if x.wide {
			g.addRow(append(r.fixedCells(), in.fixedCells()...)...)
			for _, cell := range cells {
				g.set(cell.Name(), cell)
			}
			continue
		}
		fixed := append(in.fixedCells(), r.fixedCells()...)
		if r == in.Sheet {
			clear(fixed[len(incidentColumns):])
		}
		if cells = slices.DeleteFunc(cells, func(c forms.ExportCell) bool { return c.Text == "" }); len(cells) == 0 {
			g.addRow(fixed...)
		}
		for _, cell := range cells {
			g.Rows = append(g.Rows, append(tabular.Texts(append(fixed, cell.Name(), cell.Label)...), tabular.Cell{Text: cell.Text, Number: cell.Number}))
		}
	}
	return nil
}

func (x *csvExport) finish() error { return tabular.WriteCSV(x.w, x.table().Table) }

// workbookExport has a sheet of incidents, one for each form and for each table in a form, and the log.
type workbookExport struct {
	w     io.Writer
	grids []*grid
	log   *grid
}

func (x *workbookExport) start() {
	if x.log == nil {
		x.grids = []*grid{newGrid("Incidents", append(slices.Clone(incidentColumns), "Stage now")...)}
		x.log = newGrid("Log", "Incident ref", "Time", "What happened", "Logged by", "Written later at")
	}
}

func (x *workbookExport) sheet(name string, fixed ...string) *grid {
	i := slices.IndexFunc(x.grids[1:], func(g *grid) bool { return g.Name == name }) + 1
	if i == 0 {
		i, x.grids = len(x.grids), append(x.grids, newGrid(name, fixed...))
	}
	return x.grids[i]
}

func (x *workbookExport) add(in *Incident, records []*Record) error {
	x.start()
	x.grids[0].addRow(append(in.fixedCells(), in.stageNow())...)
	x.addAnswers(x.grids[0], in.Sheet, in.Reference)
	for _, r := range records {
		g := x.sheet(r.Form.ID, slices.Concat(recordColumns, incidentColumns)...)
		g.addRow(append(r.fixedCells(), in.fixedCells()...)...)
		x.addAnswers(g, r, r.Reference)
	}
	for _, line := range in.Log() {
		x.log.addRow(in.Reference, isoTime(line.At), line.Text, line.By, isoTime(line.Written))
	}
	return nil
}

func (x *workbookExport) addAnswers(main *grid, r *Record, reference string) {
	var last forms.ExportCell
	for _, cell := range r.Form.Cells(r.Answers) {
		if cell.Row == 0 {
			main.set(cell.Name(), cell)
			continue
		}
		rows := x.sheet(r.Form.ID+"."+cell.Field, "Record ref", "Row number")
		if cell.Field != last.Field || cell.Row != last.Row {
			rows.Rows = append(rows.Rows, []tabular.Cell{{Text: reference}, {Text: fmt.Sprint(cell.Row), Number: true}})
		}
		rows.set(cell.Column, cell)
		last = cell
	}
}

func (x *workbookExport) finish() error {
	x.start()
	var tables []tabular.Table
	for _, g := range append(x.grids, x.log) {
		tables = append(tables, g.Table)
	}
	return tabular.WriteXLSX(x.w, tables...)
}
