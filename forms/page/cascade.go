package page

import (
	"cmp"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// callList is the rows of an alerting list, on their way to being a tree.
type callList struct {
	calls  []layout.Call
	via    []string
	caller []int // the row that calls each row, or byCaller, or byStranger
	placed []bool
}

const (
	byCaller   = -1
	byStranger = -2
)

// cascade charts a table of posts. It is false unless one of them is called by another.
func cascade(form *forms.Form, answers forms.Answers) (layout.Cascade, bool) {
	table := form.Field("posts")
	if table == nil || table.Kind != forms.Table || len(table.Columns) == 0 {
		return layout.Cascade{}, false
	}
	var list callList
	for _, row := range form.TableRows(table, answers) {
		call := layout.Call{Name: cmp.Or(oneLine(row.Cells["post"]), "(no name)")}
		call.Detail, call.Done = alerted(table.Column("alerted"), row.Cells["alerted"])
		list.calls, list.via = append(list.calls, call), append(list.via, oneLine(row.Cells["via"]))
	}
	if !slices.ContainsFunc(list.via, func(via string) bool { return via != "" }) {
		return layout.Cascade{}, false
	}
	root := layout.Call{Name: cmp.Or(oneLine(answers["caller"]), "The caller")}
	list.link(root.Name)
	root.Onward = list.calledBy(byCaller)
	root.Onward = append(root.Onward, list.loose()...)
	return layout.Cascade{Tiers: []string{"Initial", "Primary", "Secondary", "Further"}, Caller: root}, true
}

func (l *callList) link(caller string) {
	l.placed = make([]bool, len(l.calls))
	for _, via := range l.via {
		by := slices.IndexFunc(l.calls, func(c layout.Call) bool { return strings.EqualFold(c.Name, via) })
		if via == "" || strings.EqualFold(via, caller) {
			by = byCaller
		} else if by < 0 {
			by = byStranger
		}
		l.caller = append(l.caller, by)
	}
}

func (l *callList) calledBy(caller int) (calls []layout.Call) {
	for row, by := range l.caller {
		if by == caller && !l.placed[row] {
			calls = append(calls, l.branch(row))
		}
	}
	return calls
}

func (l *callList) branch(row int) layout.Call {
	l.placed[row] = true
	call := l.calls[row]
	call.Onward = l.calledBy(row)
	return call
}

// loose is the branches that no chain of calls reaches from the caller. They get no line, which would claim one.
func (l *callList) loose() (calls []layout.Call) {
	for row := range l.calls {
		if l.placed[row] {
			continue
		}
		top := row
		for seen := map[int]bool{}; !seen[top] && l.caller[top] >= 0; top = l.caller[top] {
			seen[top] = true
		}
		call := l.branch(top)
		call.Loose, call.Remark = true, "In a loop: called by "+l.via[top]
		if l.caller[top] == byStranger {
			call.Remark = "Caller not on this list: " + l.via[top]
		}
		calls = append(calls, call)
	}
	return calls
}

// alerted gives the clock time alone, since the table above the chart has the date.
func alerted(column *forms.Field, answers []forms.Answer) (text string, stamped bool) {
	if column == nil || len(answers) == 0 {
		return "", false
	}
	switch reading := column.Read(answers[0]); {
	case disputed(answers):
		return "Time " + disputedMark, false
	case reading.Time.IsZero():
		return oneLine(answers), false
	case column.Zone == forms.UTCZone:
		return "Alerted " + reading.Time.UTC().Format("1504") + " UTC", true
	default:
		return "Alerted " + reading.Time.Format("15:04") + " local", true
	}
}

func oneLine(answers []forms.Answer) string {
	var texts []string
	for _, answer := range answers {
		if text := strings.Join(strings.Fields(answer.Text), " "); text != "" {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, " or ")
}
