package forms

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// The limits of one pack file. Values are counted with each alias written out.
const (
	maxNesting = 24
	maxValues  = 50_000
	maxTokens  = 75_000
	maxKeys    = 100
)

// binder fills a definition from YAML's syntax tree. The library's own decoder
// stops at the first fault, and reads the text 0430 as an octal number.
type binder struct {
	*checker
	anchors map[string]ast.Node
	values  int
}

// bind reads a file into a definition, and notes the line of each path for the checks that follow.
func (c *checker) bind(source string, into any) {
	tokens := lexer.Tokenize(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source))
	if deep := tooDeep(tokens); deep != nil {
		c.failAt(deep.Position.Line, "this is nested more than %d deep: check its brackets and indentation", maxNesting)
		return
	}
	if long := tooLong(tokens); long != nil {
		c.failAt(long.Position.Line, "there are more keys or values here than a pack's file can have: check its dashes, or split it")
		return
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		c.syntax(err, source)
		return
	}
	docs := slices.DeleteFunc(file.Docs, func(d *ast.DocumentNode) bool {
		return d.Body == nil || d.Body.Type() == ast.DirectiveType
	})
	switch len(docs) {
	case 0:
		c.failAt(1, "the file is empty: fill it in, or delete it")
	case 1:
		b := binder{checker: c, anchors: map[string]ast.Node{}}
		b.value(docs[0].Body, reflect.ValueOf(into).Elem(), "$", 0)
	default:
		c.failAt(lineOf(docs[1].Body), "a second document starts here: give it a file of its own")
	}
}

// tooDeep looks before the parser does, whose cost grows with the square of the depth.
func tooDeep(tokens token.Tokens) *token.Token {
	const deepestColumn = 8 * maxNesting
	depth, marks := 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			depth++
		case token.SequenceEndType, token.MappingEndType:
			depth = max(0, depth-1)
		default:
		}
		if marks++; t.Indicator == token.NotIndicator && (t.Prev == nil || t.Prev.Type != token.AnchorType) || t.Indicator == token.QuotedScalarIndicator {
			marks = 0
		}
		if depth > maxNesting || marks > 8*maxNesting || depth == 0 && t.Type == token.SequenceEntryType && t.Position.Column > deepestColumn {
			return t
		}
	}
	return nil
}

// tooLong does the same for the keys of one mapping, the documents, and the whole.
func tooLong(tokens token.Tokens) *token.Token {
	if len(tokens) > maxTokens {
		return tokens[maxTokens]
	}
	keys, documents := map[int]int{}, 0 // keys are counted by column, since the last item that could hold them
	for _, t := range tokens {
		switch {
		case t.Type == token.DocumentHeaderType, t.Type == token.DocumentEndType:
			documents++
		case t.Type == token.SequenceEntryType, t.Type == token.MappingStartType:
			maps.DeleteFunc(keys, func(column, _ int) bool { return column > t.Position.Column })
		case t.NextType() == token.MappingValueType && (t.Prev == nil || t.Prev.Position.Line < t.Position.Line && t.Prev.Type != token.CollectEntryType):
			keys[t.Position.Column]++
		}
		if keys[t.Position.Column] > maxKeys || documents > maxKeys {
			return t
		}
	}
	return nil
}

func (c *checker) syntax(err error, source string) {
	line, cause := 1, "this is not YAML"
	if located, ok := errors.AsType[yaml.Error](err); ok && located.GetToken() != nil {
		line, cause = located.GetToken().Position.Line, located.GetMessage()
	}
	lines := strings.Split(source, "\n")
	text := lines[max(0, min(line, len(lines))-1)]
	remedy := `line it up with its neighbours, close each bracket and quote, and put "quotes" round text that holds a colon`
	switch {
	case strings.Contains(text, "\t"):
		cause, remedy = "this line holds a tab", "indent with spaces"
	case strings.ContainsAny(text, "\u00a0\u3000："):
		cause, remedy = "this line holds a no-break space, or a full-width space or colon", "type plain ones"
	case strings.Contains(cause, "already defined"):
		remedy = "keep one, or start a new item with a dash"
	}
	c.failAt(line, "%s: %s", cause, remedy)
}

func lineOf(node ast.Node) int {
	if t := node.GetToken(); t != nil && t.Position != nil {
		return t.Position.Line
	}
	return 1
}

// resolve looks through anchors, aliases and tags. It is nil for no value.
func (b *binder) resolve(node ast.Node) ast.Node {
	for range maxNesting {
		switch n := node.(type) {
		case *ast.AnchorNode:
			b.anchors[n.Name.GetToken().Value], node = n.Value, n.Value
		case *ast.TagNode:
			node = n.Value
		case *ast.AliasNode:
			name := n.Value.GetToken().Value
			if node = b.anchors[name]; node == nil {
				b.failAt(lineOf(n), `nothing above is marked &%s: mark it, or put "quotes" round text that starts with *`, name)
			}
		case *ast.NullNode:
			return nil
		default:
			return node
		}
	}
	b.failAt(lineOf(node), "this alias stands for itself: write the value out")
	return nil
}

func (b *binder) spend(node ast.Node, depth int) bool {
	if b.values++; b.values == maxValues || depth > maxNesting && b.values < maxValues {
		b.values = maxValues
		b.failAt(lineOf(node), "with its aliases written out, the file has more than %d values or is nested more than %d deep: make it smaller", maxValues, maxNesting)
	}
	return b.values < maxValues
}

func (b *binder) value(node ast.Node, into reflect.Value, path string, depth int) {
	if node == nil || !b.spend(node, depth) {
		return
	}
	if _, noted := b.lines[path]; !noted {
		b.lines[path] = lineOf(node)
	}
	if node = b.resolve(node); node == nil {
		return
	}
	if into.Kind() == reflect.Pointer {
		into.Set(reflect.New(into.Type().Elem()))
		into = into.Elem()
	}
	switch into.Kind() {
	case reflect.Struct:
		b.mapping(node, into, path, depth)
	case reflect.Slice:
		sequence, ok := node.(*ast.SequenceNode)
		if !ok {
			b.failf(path, "%s takes a list: write [one, two], or start each item on its own line with a dash", keyOf(path))
			return
		}
		into.Set(reflect.MakeSlice(into.Type(), len(sequence.Values), len(sequence.Values)))
		for i, item := range sequence.Values {
			b.value(item, into.Index(i), path+"["+strconv.Itoa(i)+"]", depth+1)
		}
	default:
		b.scalar(node, into, path)
	}
}

func keyOf(path string) string {
	if path == "$" {
		return "the file"
	}
	key, _, item := strings.Cut(path[strings.LastIndexByte(path, '.')+1:], "[")
	if item {
		return "each item of " + key
	}
	return key
}

func (b *binder) mapping(node ast.Node, into reflect.Value, path string, depth int) {
	keys := keysOf(into.Type())
	mapping, ok := node.(*ast.MappingNode)
	if !ok {
		first := keys[slices.IndexFunc(keys, func(key string) bool { return key != "-" })]
		b.failf(path, "%s takes keys with values: write them as in {%s: ...}, with a space after each colon", keyOf(path), first)
		return
	}
	// What is merged in comes first, so that the mapping's own keys prevail.
	for _, pair := range mapping.Values {
		if pair.Key.IsMergeKey() && b.spend(pair, depth) {
			if merged := b.resolve(pair.Value); merged != nil {
				b.mapping(merged, into, path, depth+1)
			}
		}
	}
	for _, pair := range mapping.Values {
		key := pair.Key.GetToken().Value
		switch i := slices.Index(keys, key); {
		case pair.Key.IsMergeKey() || !b.spend(pair, depth):
		case i >= 0 && key != "-":
			b.lines[path+"."+key] = lineOf(pair.Key)
			b.value(pair.Value, into.Field(i), path+"."+key, depth+1)
		case mapping.IsFlowStyle && pair.Value.Type() == ast.NullType:
			b.failAt(lineOf(pair.Key), `%q is not a key: put "quotes" round text that holds a comma, and a space after each colon`, key)
		default:
			b.failAt(lineOf(pair.Key), "%q is not a key here: %s", key, suggest(key, slices.DeleteFunc(slices.Clone(keys), func(k string) bool { return k == "-" })))
		}
	}
}

var knownKeys sync.Map

// keysOf gives each field's key, or "-".
func keysOf(t reflect.Type) []string {
	if keys, ok := knownKeys.Load(t); ok {
		return keys.([]string)
	}
	keys := make([]string, t.NumField())
	for i := range keys {
		keys[i], _, _ = strings.Cut(t.Field(i).Tag.Get("json"), ",")
	}
	knownKeys.Store(t, keys)
	return keys
}

func (b *binder) scalar(node ast.Node, into reflect.Value, path string) {
	text := node.GetToken().Value
	switch n := node.(type) {
	case *ast.LiteralNode:
		text = n.Value.Value
	case *ast.MappingNode, *ast.MappingValueNode, *ast.SequenceNode:
		b.failf(path, `%s takes one value: put "quotes" round text that holds a colon or starts with a bracket`, keyOf(path))
		return
	}
	b.values += len(text) / 32 // an alias must not multiply a long text without bound
	if b.values >= maxValues {
		b.values = maxValues - 1
		b.spend(node, 0)
	}
	switch into.Kind() {
	case reflect.Bool:
		on, known := map[string]bool{"true": true, "yes": true, "false": false, "no": false}[strings.ToLower(text)]
		if into.SetBool(on); !known {
			b.failf(path, "%s cannot be %q: write true or false", keyOf(path), text)
		}
	case reflect.Int:
		n, err := strconv.ParseInt(text, 10, 32)
		if into.SetInt(n); err != nil {
			b.failf(path, "%s cannot be %q: write a whole number", keyOf(path), text)
		}
	case reflect.Float64:
		n, err := strconv.ParseFloat(text, 64)
		if into.SetFloat(n); err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
			b.failf(path, "%s cannot be %q: write a number", keyOf(path), text)
		}
	default:
		into.SetString(text)
	}
}

// suggest is the remedy for a name that is not among those known.
func suggest[T ~string](given T, known []T) string {
	names := make([]string, len(known))
	best, least := "", 1+min(2, len(given)/3)
	for i, name := range known {
		names[i] = string(name)
		if d := distance(strings.ToLower(string(given)), strings.ToLower(names[i]), least); d < least {
			best, least = names[i], d
		}
	}
	const most = 30
	switch {
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(names) == 0:
		return "remove it, since there are none to choose from"
	case len(names) > most:
		names = append(names[:most], "…")
	}
	return "use one of " + strings.Join(names, ", ")
}

// distance counts the letters added, dropped, changed or swapped, up to a limit.
func distance(a, b string, limit int) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || limit <= 0 {
		return min(len(a)+len(b), max(limit, 0))
	}
	rest := min(distance(a[1:], b, limit-1), distance(a, b[1:], limit-1), distance(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}
