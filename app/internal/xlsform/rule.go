package xlsform

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms"
)

// The limits of one relevant or constraint.
const (
	longestRule = 2000
	deepestRule = 6
)

var ruleToken = regexp.MustCompile(`^(?:\$\{[^{}]*\}|'[^']*'|"[^"]*"|-?(?:\d+\.?\d*|\.\d+)|[A-Za-z][\w:-]*|[<>!]=|\S)`)

// ruleParser reads the part of XPath that forms commonly use.
type ruleParser struct {
	tokens    []string
	questions map[string]*question
	// own is what "." stands for, in a constraint.
	own   *question
	depth int
}

func parseRule(text string, questions map[string]*question, own *question) (*forms.Condition, error) {
	if len(text) > longestRule {
		return nil, fmt.Errorf("it is longer than %d characters", longestRule)
	}
	p := &ruleParser{questions: questions, own: own}
	text = strings.NewReplacer("‘", "'", "’", "'", "“", `"`, "”", `"`).Replace(text) // as a spreadsheet corrects them
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		token := ruleToken.FindString(text)
		p.tokens, text = append(p.tokens, token), text[max(1, len(token)):]
	}
	condition, err := p.either()
	if err == nil && len(p.tokens) > 0 {
		err = p.unexpected()
	}
	if err != nil {
		return nil, err
	}
	return &condition, nil
}

func (p *ruleParser) unexpected() error {
	if len(p.tokens) == 0 {
		return errors.New("it ends too soon")
	}
	return fmt.Errorf("it uses %.20s", p.tokens[0])
}

// takes moves past some tokens, if they come next.
func (p *ruleParser) takes(tokens ...string) bool {
	if len(p.tokens) < len(tokens) || !slices.Equal(p.tokens[:len(tokens)], tokens) {
		return false
	}
	p.tokens = p.tokens[len(tokens):]
	return true
}

func (p *ruleParser) needs(token string, err error) error {
	if err == nil && !p.takes(token) {
		return p.unexpected()
	}
	return err
}

func (p *ruleParser) series(word string, part func() (forms.Condition, error)) (parts []forms.Condition, err error) {
	for more := true; more && err == nil; more = p.takes(word) {
		var next forms.Condition
		next, err = part()
		parts = append(parts, next)
	}
	return parts, err
}

func (p *ruleParser) either() (forms.Condition, error) {
	if p.depth++; p.depth > deepestRule {
		return forms.Condition{}, errors.New("its brackets are nested too deeply")
	}
	defer func() { p.depth-- }()
	parts, err := p.series("or", func() (forms.Condition, error) {
		parts, err := p.series("and", p.test)
		if len(parts) == 1 {
			return parts[0], err
		}
		return forms.Condition{All: parts}, err
	})
	if len(parts) == 1 {
		return parts[0], err
	}
	return forms.Condition{Any: parts}, err
}

func not(c forms.Condition) forms.Condition { return forms.Condition{Not: &c} }

func (p *ruleParser) test() (forms.Condition, error) {
	switch {
	case p.takes("("):
		inner, err := p.either()
		return inner, p.needs(")", err)
	case p.takes("not", "("):
		inner, err := p.either()
		return not(inner), p.needs(")", err)
	case p.takes("selected", "("):
		subject, literal, err := p.arguments()
		if err != nil {
			return forms.Condition{}, err
		}
		return subject.chose(literal)
	case p.takes("regex", "("):
		subject, literal, err := p.arguments()
		if _, bad := regexp.Compile(literal); err == nil && (bad != nil || literal == "" || subject.list != nil) {
			err = errors.New("its pattern cannot be used")
		}
		return forms.Condition{Field: subject.id, Matches: literal}, err
	}
	left, err := p.operand()
	if err != nil {
		return forms.Condition{}, err
	}
	for _, operator := range []string{"=", "!=", "<", "<=", ">", ">="} {
		if p.takes(operator) {
			right, err := p.operand()
			if err != nil {
				return forms.Condition{}, err
			}
			return compare(left, operator, right)
		}
	}
	if left.question == nil || left.counted {
		return forms.Condition{}, errors.New("it compares nothing")
	}
	return left.answered(), nil
}

func (p *ruleParser) arguments() (operand, string, error) {
	subject, err := p.operand()
	if err = p.needs(",", err); err != nil {
		return operand{}, "", err
	}
	literal, err := p.operand()
	if err = p.needs(")", err); err == nil && (subject.question == nil || subject.counted || literal.question != nil) {
		err = errors.New("a function needs a question and then a fixed value")
	}
	if err != nil {
		return operand{}, "", err
	}
	return subject, literal.text, nil
}

// operand is a question, its count of choices or characters, or else fixed text.
type operand struct {
	*question
	// id is empty for a constraint's own question.
	id      string
	counted bool
	text    string
}

func (p *ruleParser) operand() (o operand, err error) {
	if p.takes("string-length", "(") || p.takes("count-selected", "(") {
		if o, err = p.plainOperand(); err == nil && o.question == nil {
			err = errors.New("it counts a fixed value")
		}
		o.counted = true
		return o, p.needs(")", err)
	}
	return p.plainOperand()
}

func (p *ruleParser) plainOperand() (o operand, err error) {
	if len(p.tokens) == 0 {
		return o, p.unexpected()
	}
	token := p.tokens[0]
	_, notNumber := strconv.ParseFloat(token, 64)
	switch name := strings.TrimSpace(strings.Trim(token, "${}")); {
	case p.own != nil && (token == "." || strings.HasPrefix(token, "${") && name == p.own.row.get("name")):
		o.question = p.own
	case strings.HasPrefix(token, "${") && p.questions[name] == nil:
		return o, fmt.Errorf("%.40s is not a question that it can look at", token)
	case strings.HasPrefix(token, "${"):
		o.question, o.id = p.questions[name], p.questions[name].field.ID
	case len(token) > 1 && (token[0] == '\'' || token[0] == '"'):
		o.text = token[1 : len(token)-1]
	case notNumber == nil:
		o.text = token
	default:
		return o, p.unexpected()
	}
	p.tokens = p.tokens[1:]
	return o, nil
}

func (o operand) answered() forms.Condition {
	return forms.Condition{Field: o.id, Count: true, Above: new(0.0)}
}

func (o operand) chose(name string) (forms.Condition, error) {
	switch {
	case o.list == nil:
		return forms.Condition{}, fmt.Errorf("%s has no choices", o.row.get("name"))
	case o.field.Other && strings.EqualFold(name, forms.OtherChoice):
		return forms.Condition{Field: o.id, Is: []string{forms.OtherChoice}}, nil
	case o.list.ids[name] == "":
		return forms.Condition{}, fmt.Errorf("%s has no choice %.20q", o.row.get("name"), name)
	}
	return forms.Condition{Field: o.id, Is: []string{o.list.ids[name]}}, nil
}

func compare(left operand, operator string, right operand) (forms.Condition, error) {
	if left.question == nil || right.question != nil && right.id == "" {
		left, right, operator = right, left, strings.NewReplacer("<", ">", ">", "<").Replace(operator)
	}
	switch {
	case left.question == nil:
		return forms.Condition{}, errors.New("it compares two fixed values")
	case operator == "!=" && right.question != nil:
		less, err := compare(left, "<", right)
		more, _ := compare(left, ">", right)
		return forms.Condition{Any: []forms.Condition{less, more}}, err
	case operator == "!=":
		equal, err := compare(left, "=", right)
		if equal.Not != nil {
			return *equal.Not, err
		}
		return not(equal), err
	case right.question != nil:
		if left.counted || right.counted || right.id == "" || left.field.Kind != right.field.Kind || !slices.Contains([]forms.Kind{forms.Number, forms.Date, forms.Clock, forms.Time}, left.field.Kind) {
			return forms.Condition{}, errors.New("only two numbers, dates or times can be compared with each other")
		}
		return bound(forms.Condition{Field: left.id, Minus: right.id}, operator, 0), nil
	}
	return left.against(operator, right.text)
}

// against compares a question with a fixed value.
func (o operand) against(operator, text string) (forms.Condition, error) {
	n, err := strconv.ParseFloat(text, 64)
	number := err == nil && !math.IsNaN(n) && !math.IsInf(n, 0)
	switch kind := o.field.Kind; {
	case number && (o.counted || kind == forms.Number):
		return bound(forms.Condition{Field: o.id, Count: o.counted}, operator, n), nil
	case o.counted:
	case operator == "=" && text == "":
		return not(o.answered()), nil
	case operator == "=" && kind == forms.Ticks:
		chosen, err := o.chose(text)
		return bound(forms.Condition{Field: o.id, Is: chosen.Is, Count: true}, "=", 1), err
	case operator == "=" && kind == forms.OneChoice:
		return o.chose(text)
	case operator == "=" && (kind == forms.Text || kind == forms.LongText):
		return forms.Condition{Field: o.id, Equals: text}, nil
	case number && kind == forms.OneChoice:
		return o.scores(operator, n)
	}
	return forms.Condition{}, fmt.Errorf("a %s cannot be compared with %.20q", o.field.Kind, text)
}

// scores picks the choices of a scale whose names are numbers.
func (o operand) scores(operator string, n float64) (forms.Condition, error) {
	c := forms.Condition{Field: o.id}
	for name, id := range o.list.ids {
		if score, err := strconv.ParseFloat(name, 64); err == nil && (score < n && operator[0] == '<' || score > n && operator[0] == '>' || score == n && len(operator) == 2) {
			c.Is = append(c.Is, id)
		}
	}
	if slices.Sort(c.Is); c.Is == nil {
		return c, errors.New("no choice meets it")
	}
	return c, nil
}

func bound(c forms.Condition, operator string, n float64) forms.Condition {
	switch operator {
	case "<":
		c.Below = &n
	case "<=":
		c.AtMost = &n
	case ">":
		c.Above = &n
	case ">=":
		c.AtLeast = &n
	default:
		c.AtLeast, c.AtMost = &n, &n
	}
	return c
}
