package directory

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"watchbook/forms/tabular"
)

// heading gives a column for any header that has one of some words. A phrase
// after = must be the whole header. The first heading that fits is taken.
type heading struct {
	column Column
	words  string
}

// passedOver is the column of a header that would otherwise be taken for another.
const passedOver Column = ""

var contactHeadings = []heading{
	{passedOver, "type|label|code|id|notes|note|remarks|comments|updated|checked|verified|phonetic|yomi|display type|e mail display name|po box|post office|=middle name|=no|=name prefix|=name suffix|=office location|manager s|assistant s"},
	{Fax, "fax|facsimile|telefax|傳真|传真"},
	{Email, "email|e mail|=mail|電郵|电邮|郵箱|邮箱|郵件|邮件"},
	{passedOver, "address|street|city|state|country|地址"},
	{Direct, "direct|hotline|hot line|intercom|ddi|直線|直线|熱線|热线"},
	{HolderPhone, "mobile|mob|cell|cellphone|cellular|pager|holder s|holder phone|=home|home phone|home tel|home telephone|home no|home number|after hours|out of hours|手機|手机|手提|流動電話|行動電話"},
	{Phone, "phone|phones|telephone|tel|telefon|téléphone|teléfono|landline|contact no|contact number|contact numbers|office no|office number|=number|=numbers|=office|=work|=ph|電話|电话"},
	{extension, "=ext|=extn|=extension|=ext no|內線|内线|分機|分机"},
	{Post, "post|posts|role|position|job title|organization title|designation|function|appointment|職位|职位|職務|职务|崗位|岗位|職銜|職稱|职称"},
	{organisation, "organisation|organization|org|agency|company|unit|department|dept|service|機構|机构|單位|单位|部門|部门|公司"},
	{givenName, "first name|firstname|given name|forename|=名"},
	{familyName, "last name|lastname|family name|surname|=姓"},
	{Name, "name|held by|holder|=contact|contact person|=person|=officer|incumbent|姓名|聯絡人|联系人|名稱|名称"},
	{title, "=title"},
}

// title is the post, unless another column is: then it is Mr or Dr.
const title Column = "title"

var siteHeadings = []heading{
	{Zone, "zone|區域|区域|分區|分区|=區|=区"},
	{passedOver, "id|no|number|code|type|address|owner|status"},
	{Site, "=site|=sites|site name|radio site|站點|站点|站名|基站"},
	{siteOtherwise, "=name|=location|=station|=repeater|=tower|repeater name|station name|名稱|名称"},
	{zoneOtherwise, "=region|=area|=district|=group"},
}

// These stand in where no header says site, or zone.
const (
	siteOtherwise Column = "site, failing any other"
	zoneOtherwise Column = "zone, failing any other"
)

var standIns = map[Column]Column{title: Post, siteOtherwise: Site, zoneOtherwise: Zone}

func columnOf(header string, headings []heading) Column {
	const longestHeader = 60
	if len(header) > longestHeader {
		return passedOver
	}
	plain := strings.Join(strings.FieldsFunc(strings.ToLower(width.Fold.String(header)), func(r rune) bool { return !unicode.IsLetter(r) }), " ")
	for _, h := range headings {
		for phrase := range strings.SplitSeq(h.words, "|") {
			han := unicode.Is(unicode.Han, []rune(phrase)[0])
			if phrase == "="+plain || strings.Contains(" "+plain+" ", " "+phrase+" ") || han && strings.Contains(plain, phrase) {
				return h.column
			}
		}
	}
	return passedOver
}

// header is the row that names the columns.
type header struct {
	sheet, row int
	columns    []Column
}

func (h header) has(columns ...Column) bool {
	return slices.ContainsFunc(h.columns, func(c Column) bool { return slices.Contains(columns, c) })
}

func readHeader(r tabular.Row, headings []heading) (h header, known int) {
	for _, cell := range r.Cells {
		h.columns = append(h.columns, columnOf(cell, headings))
	}
	for i, column := range h.columns {
		if meant, standsIn := standIns[column]; standsIn && h.has(meant) {
			h.columns[i] = passedOver
		} else if standsIn {
			h.columns[i] = meant
		}
		if h.columns[i] != passedOver {
			known++
		}
	}
	return h, known
}

// findHeader looks below any title, in the first sheet that has a header which will do.
func findHeader(book *tabular.Book, headings []heading, enough func(header) bool) (best header, found bool) {
	const furthest = 30
	for s, sheet := range book.Sheets {
		most := 0
		for i, r := range sheet.Rows[:min(len(sheet.Rows), furthest)] {
			if h, known := readHeader(r, headings); !sheet.Hidden && enough(h) && known > most {
				best, most = header{s, i, h.columns}, known
			}
		}
		if most > 0 {
			return best, true
		}
	}
	return best, false
}

// readTable gives the rows below a header, and notes all that it leaves out.
func (l *List) readTable(book *tabular.Book, h header) (rows []row) {
	for s, sheet := range book.Sheets {
		if s != h.sheet && len(sheet.Rows) > 0 {
			l.notef(0, "the sheet %q is not read: only %q is", sheet.Name, book.Sheets[h.sheet].Name)
		}
	}
	all := book.Sheets[h.sheet].Rows
	head, unread := all[h.row], map[int]bool{}
	for _, r := range all[:h.row] {
		if len(slices.DeleteFunc(slices.Clone(r.Cells), func(c string) bool { return c == "" })) > 1 {
			l.notef(r.Line, "this is above the header, and is not read")
		}
	}
	for _, r := range all[h.row+1:] {
		if slices.EqualFunc(r.Cells, head.Cells, strings.EqualFold) {
			continue // the header again, as on each printed page
		}
		if len(r.Cells) > len(head.Cells) && book.Text.Encoding != "" {
			l.faultf(r.Line, "it has more cells than the header has names: put quotation marks round a value that holds the separator, or name the column")
			continue
		}
		read, faults := row{r.Line, map[Column][]string{}}, len(l.Faults)
		for i, cell := range r.Cells {
			if i < len(h.columns) && h.columns[i] != passedOver {
				l.put(read, h.columns[i], cell)
			} else if cell != "" {
				unread[i] = true
			}
		}
		if len(read.cells) > 0 && len(l.Faults) == faults {
			rows = append(rows, read)
		}
	}
	var names []string
	for i := range tabular.MaxColumns {
		if name := oneLine(head.Cell(i)); unread[i] && name == "" {
			names = append(names, "column "+tabular.ColumnName(i))
		} else if unread[i] {
			names = append(names, fmt.Sprintf("%.40q", name))
		}
	}
	if names != nil {
		l.notef(0, "these columns are not read: %s", strings.Join(names, ", "))
	}
	return rows
}
