package xlsform

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"watchbook/forms"
)

// write makes the pack's files, in the style of the built-in ones, since people will edit them.
func (c *converter) write() forms.PackFiles {
	form := c.form
	form.Sections = append(form.Sections, forms.Section{Fields: []forms.Field{
		{ID: c.ids.take("completed_by", ""), Label: "Completed by", Kind: forms.SignOff, Default: forms.DefaultPerson},
	}})
	about := "# Converted from an XLSForm.\n"
	for _, note := range c.Unsupported[:min(len(c.Unsupported), maxSurveyRows/2)] {
		about += "# " + strings.Join(strings.FieldsFunc(note.String(), func(r rune) bool { return r == ' ' || !strconv.IsPrint(r) }), " ") + "\n"
	}
	procedure := forms.Procedure{ID: form.ID, Title: form.Title, Code: form.Code, StartsWith: form.ID, Forms: []string{form.ID}}
	return forms.PackFiles{
		"pack.yaml":                       about + block(reflect.ValueOf(forms.Pack{Format: 1, ID: form.ID, Title: form.Title}), ""),
		"forms/" + form.ID + ".yaml":      block(reflect.ValueOf(form), ""),
		"procedures/" + form.ID + ".yaml": block(reflect.ValueOf(procedure), ""),
	}
}

// members gives the keys of a definition that have a value.
func members(v reflect.Value) (keys []string, values []reflect.Value) {
	for i := range v.NumField() {
		if key, _, _ := strings.Cut(v.Type().Field(i).Tag.Get("json"), ","); key != "-" && !v.Field(i).IsZero() {
			keys, values = append(keys, key), append(values, v.Field(i))
		}
	}
	return keys, values
}

// block writes a definition a key to a line, and whatever is short on one line.
func block(v reflect.Value, indent string) string {
	const short = 110
	var out strings.Builder
	keys, values := members(v)
	for i, value := range values {
		if value.Kind() != reflect.Slice || value.Type().Elem().Kind() != reflect.Struct {
			fmt.Fprintf(&out, "%s%s: %s\n", indent, keys[i], flow(value))
			continue
		}
		fmt.Fprintf(&out, "%s%s:\n", indent, keys[i])
		for _, item := range value.Seq2() {
			text := flow(item) + "\n"
			if len(text) > short || keys[i] == "sections" && text != "{}\n" {
				text = strings.TrimLeft(block(item, indent+"    "), " ")
			}
			fmt.Fprintf(&out, "%s  - %s", indent, text)
		}
	}
	return out.String()
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\d](?:[\pL\d _()/.'-]*[\pL\d).])?$`)

func flow(v reflect.Value) string {
	var parts []string
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Struct:
		keys, values := members(v)
		for i, value := range values {
			parts = append(parts, keys[i]+": "+flow(value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case reflect.Slice:
		for _, item := range v.Seq2() {
			parts = append(parts, flow(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case reflect.String:
		if text := v.String(); needsNoQuotes.MatchString(text) && !strings.EqualFold(text, "null") {
			return text
		}
		return strconv.Quote(strings.ToValidUTF8(v.String(), "\ufffd"))
	case reflect.Float64:
		return strconv.FormatFloat(v.Float(), 'f', -1, 64)
	default:
		return fmt.Sprint(v)
	}
}
