// Package forms holds the definitions of forms and procedures, and the rules
// for reading and checking what people answer in them.
//
// It is pure: packs arrive as an fs.FS, and the time as an argument. One
// definition drives the screen, the checks, the page and the export.
package forms

// Form is a blank: its fields, its rules and its page layout.
type Form struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Code begins each record's reference, as in BT-7K3M-9QXA.
	Code      string `json:"code,omitempty"`
	Landscape bool   `json:"landscape,omitempty"`
	// Zone applies to the time of issue, and to time fields with no zone of their own.
	Zone Zone `json:"zone,omitempty"`
	// Focus is the field in which the cursor starts.
	Focus string `json:"focus,omitempty"`
	// SendTo lists the posts that receive the form.
	SendTo []string `json:"send_to,omitempty"`
	// Single makes all stations share one record of this form in an incident:
	// one for each answer to SheetFor, where that is set.
	Single   bool   `json:"single,omitempty"`
	SheetFor string `json:"sheet_for,omitempty"`
	// Aid is the computed help that goes with it, on screen and on the page.
	Aid Aid `json:"aid,omitempty"`
	// Handling says that its pages carry the team's handling mark.
	Handling bool `json:"handling,omitempty"`
	// Notice marks a form that is still sent once its incident has ended.
	Notice   bool      `json:"notice,omitempty"`
	Sections []Section `json:"sections"`
}

// Section is a titled group of fields.
type Section struct {
	Title string `json:"title,omitempty"`
	// Help is guidance for the screen. Note is part of the form, and is printed.
	Help   string     `json:"help,omitempty"`
	Note   string     `json:"note,omitempty"`
	When   *Condition `json:"when,omitempty"`
	Fields []Field    `json:"fields,omitempty"`
}

// Kind says how a field is asked, read and printed.
type Kind string

// The kinds of field. A kind from a later version is treated as Text.
const (
	Text       Kind = "text"
	LongText   Kind = "long-text"
	Number     Kind = "number"
	OneChoice  Kind = "choice"
	Ticks      Kind = "ticks"
	Time       Kind = "time"
	Date       Kind = "date"
	Clock      Kind = "clock"
	Duration   Kind = "duration"
	Position   Kind = "position"
	Altitude   Kind = "altitude"
	Telephone  Kind = "telephone"
	FlightPlan Kind = "flight-plan"
	// Secret is never stored: the station puts it on the page as that is sent.
	Secret     Kind = "secret"
	BeaconID   Kind = "beacon-id"
	TimeZone   Kind = "time-zone"
	Hours      Kind = "hours"
	ClockTimes Kind = "clock-times"
	Dates      Kind = "dates"
	Table      Kind = "table"
	SignOff    Kind = "sign-off"
)

// Zone says how a time with no zone letter is read, and how times are shown.
type Zone string

// The zones. The empty zone is LocalZone.
const (
	LocalZone Zone = "local"
	UTCZone   Zone = "utc"
)

// Field is one question, one column of a table, or one part of a sign-off.
type Field struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	// Print replaces Label on the page, where room is short.
	Print    string `json:"print,omitempty"`
	Hint     string `json:"hint,omitempty"`
	Kind     Kind   `json:"kind,omitempty"`
	Required bool   `json:"required,omitempty"`
	// Width is in twelfths of a row, and 0 is a whole row. In a table or a
	// sign-off it is the column's share of the sum.
	Width int `json:"width,omitempty"`
	// Lines is the writing room: lines of long text, or empty rows of a table.
	Lines int `json:"lines,omitempty"`

	// Whole admits only whole numbers.
	Whole bool `json:"whole,omitempty"`
	// Must is a rule for the answer, and Says what to tell someone whose answer breaks it.
	Must *Condition `json:"must,omitempty"`
	Says string     `json:"says,omitempty"`

	Choices []Choice `json:"choices,omitempty"`
	// Other admits free text beside the choices.
	Other bool `json:"other,omitempty"`

	Zone Zone `json:"zone,omitempty"`
	// Looks is "back" or "ahead": the day meant by a time with no date.
	Looks string `json:"looks,omitempty"`

	// Default is filled in when the record opens, or, in a sign-off, when it is issued.
	Default Default `json:"default,omitempty"`
	// Fact names the fact of the incident that this field shares with other forms.
	Fact string `json:"fact,omitempty"`

	// Suggest names a field of the team's settings whose lines are offered as answers.
	Suggest string `json:"suggest,omitempty"`

	// Columns are a table's columns or a sign-off's parts.
	Columns []Field `json:"columns,omitempty"`
	// Rows, where set, are the rows that a table has from the start.
	Rows *RowList `json:"rows,omitempty"`
	// Empty is what an unanswered cell says, as in "Not checked".
	Empty string `json:"empty,omitempty"`
	// Below prints a column under its row, and only where it is answered.
	Below bool `json:"below,omitempty"`
	// Witnesses names another column. Unless typed over, this one then tells
	// when that was answered (a time column) or by whom (any other).
	Witnesses string `json:"witnesses,omitempty"`
	// DiffersFrom names a sign-off that must be another person's.
	DiffersFrom string `json:"differs_from,omitempty"`
}

// Default is an answer that the station can give by itself.
type Default string

// The defaults.
const (
	DefaultNow          Default = "now"
	DefaultPerson       Default = "person"
	DefaultPost         Default = "post"
	DefaultOrganisation Default = "organisation"
	DefaultCallBack     Default = "call-back"
)

// Choice is one answer to a OneChoice or Ticks field.
type Choice struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	// Gravity ranks disputed answers: the app acts on the highest.
	Gravity int `json:"gravity,omitempty"`
}

// RowList gives a table its standing rows, each named in the first column.
type RowList struct {
	// From takes Names from the team's "sites", its "posts", or the lines of one of its settings.
	From  string     `json:"from,omitempty"`
	Names []NamedRow `json:"names,omitempty"`
	// GroupField is the choice field whose answer picks one group of Names.
	GroupField string `json:"group_field,omitempty"`
}

// NamedRow is one standing row.
type NamedRow struct {
	Name  string `json:"name"`
	Group string `json:"group,omitempty"`
}

// Fields lists the form's top-level fields in order.
func (f *Form) Fields() []*Field {
	var all []*Field
	for s := range f.Sections {
		for i := range f.Sections[s].Fields {
			all = append(all, &f.Sections[s].Fields[i])
		}
	}
	return all
}

// Field finds a top-level field, or returns nil.
func (f *Form) Field(id string) *Field {
	for s := range f.Sections {
		if field := findField(f.Sections[s].Fields, id); field != nil {
			return field
		}
	}
	return nil
}

// FieldAt finds the field, part or column that holds a key's answer, or returns nil.
func (f *Form) FieldAt(key Key) *Field {
	id, row, column := key.Split()
	field := f.Field(id)
	switch {
	case field == nil:
		return nil
	case field.Kind == Table && row == "", field.Kind != Table && row != "":
		return nil
	case field.Kind == SignOff && column == SignaturePart:
		return &signatureField
	case field.Kind == Table, field.Kind == SignOff, column != "":
		return field.Column(column)
	}
	return field
}

// Column finds a table's column or a sign-off's part, or returns nil.
func (f *Field) Column(id string) *Field { return findField(f.Columns, id) }

// PageLabel is the label to print.
func (f *Field) PageLabel() string {
	if f.Print != "" {
		return f.Print
	}
	return f.Label
}

func findField(fields []Field, id string) *Field {
	for i := range fields {
		if fields[i].ID == id {
			return &fields[i]
		}
	}
	return nil
}
