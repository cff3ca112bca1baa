package kit

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// present drops the nil objects, so that a part can be left out in place.
func present(objects []fyne.CanvasObject) []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(objects), func(o fyne.CanvasObject) bool { return o == nil })
}

// cell is an object with its place across a line.
type cell struct {
	object   fyne.CanvasObject
	x, width float32
}

// lines is every layout here: split says what goes on each line and how wide,
// and each line is then as tall as its contents are at that width.
type lines struct {
	split func(objects []fyne.CanvasObject, width float32) [][]cell
	// shape says how it was made, and name is what Named gave it. Update goes by both.
	shape, name string
	gap         float32
	inset       fyne.Size
	centre      bool
	// stretch makes everything on a line as tall as the line.
	stretch bool
	width   float32
}

func (l *lines) arrange(objects []fyne.CanvasObject, apply bool) float32 {
	y := l.inset.Height
	for n, line := range l.split(objects, max(l.width-2*l.inset.Width, 1)) {
		if n > 0 {
			y += l.gap
		}
		heights, tallest := make([]float32, len(line)), float32(0)
		for i, c := range line {
			if size := c.object.Size(); apply && size.Width != c.width {
				c.object.Resize(fyne.NewSize(c.width, size.Height))
			}
			heights[i] = c.object.MinSize().Height
			tallest = max(tallest, heights[i])
		}
		for i := 0; apply && i < len(line); i++ {
			top := y
			if l.stretch {
				heights[i] = tallest
			} else if l.centre {
				top += float32(int(tallest-heights[i]) / 2)
			}
			line[i].object.Resize(fyne.NewSize(line[i].width, heights[i]))
			line[i].object.Move(fyne.NewPos(l.inset.Width+line[i].x, top))
		}
		y += tallest
	}
	return y + l.inset.Height
}

func (l *lines) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	// Until it has a width there is nothing to wrap to.
	if l.width = size.Width; l.width > 0 {
		l.arrange(objects, true)
	}
}

func (l *lines) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, l.arrange(objects, false))
}

func visible(objects []fyne.CanvasObject) []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(objects), func(o fyne.CanvasObject) bool { return !o.Visible() })
}

func oneEach(objects []fyne.CanvasObject, width float32) (split [][]cell) {
	for _, o := range visible(objects) {
		split = append(split, []cell{{o, 0, width}})
	}
	return split
}

// Column stacks objects at full width.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&lines{shape: fmt.Sprint("column", gap), split: oneEach, gap: gap}, present(objects)...)
}

// Inset is a column with room around it.
func Inset(across, down float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&lines{shape: fmt.Sprint("inset", across, down), split: oneEach, gap: Gap, inset: fyne.NewSize(across, down)}, present(objects)...)
}

// Measure centres an object, and keeps it from growing wider than can be read.
func Measure(widest float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(&lines{shape: fmt.Sprint("measure", widest), split: func(objects []fyne.CanvasObject, width float32) [][]cell {
		return [][]cell{{{objects[0], float32(int(max(width-widest, 0) / 2)), min(width, widest)}}}
	}}, o)
}

// natural is something that has a width of its own, but can wrap into less.
type natural interface{ NaturalWidth() float32 }

func naturalWidth(o fyne.CanvasObject) float32 {
	if n, ok := o.(natural); ok {
		return n.NaturalWidth()
	}
	c, ok := o.(*fyne.Container)
	if !ok {
		return o.MinSize().Width
	}
	switch layout := c.Layout.(type) {
	case fixed:
		return layout.size.Width
	case *lines:
		if layout.name == pair {
			return naturalWidth(c.Objects[0]) + naturalWidth(c.Objects[1]) + 2*Gap
		}
	}
	widest := float32(0)
	for _, child := range visible(c.Objects) {
		widest = max(widest, naturalWidth(child))
	}
	return widest
}

const pair = "pair"

// Pair keeps a mark and its words together in a Flow.
func Pair(mark, words fyne.CanvasObject) *fyne.Container { return Named(pair, Row(0, mark, words)) }

func flow(objects []fyne.CanvasObject, width float32) (split [][]cell) {
	x := float32(0)
	for _, o := range visible(objects) {
		w := min(naturalWidth(o), width)
		if len(split) == 0 || x+w > width {
			split, x = append(split, nil), 0
		}
		split[len(split)-1] = append(split[len(split)-1], cell{o, x, w})
		x += w + Gap
	}
	return split
}

// Flow sets objects side by side at their own widths, on as many lines as it takes.
func Flow(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&lines{shape: "flow", split: flow, gap: Gap, centre: true}, present(objects)...)
}

// Row gives main the room that the others leave, with lead before it and the
// rest after. Where that is less than least, the rest go on lines below.
func Row(least float32, lead, main fyne.CanvasObject, rest ...fyne.CanvasObject) *fyne.Container {
	led := lead != nil
	return container.New(&lines{shape: fmt.Sprint("row", least, led), gap: Gap, centre: true, split: func(objects []fyne.CanvasObject, width float32) [][]cell {
		var line []cell
		x := float32(0)
		if led {
			line, x, objects = []cell{{objects[0], 0, naturalWidth(objects[0])}}, naturalWidth(objects[0])+Gap, objects[1:]
		}
		main, after, room := objects[0], visible(objects[1:]), width-x
		for _, o := range after {
			room -= naturalWidth(o) + Gap
		}
		if room < least {
			return append([][]cell{append(line, cell{main, x, width - x})}, flow(after, width)...)
		}
		line, x = append(line, cell{main, x, room}), x+room+Gap
		for _, o := range after {
			line, x = append(line, cell{o, x, naturalWidth(o)}), x+naturalWidth(o)+Gap
		}
		return [][]cell{line}
	}}, present(append([]fyne.CanvasObject{lead, main}, rest...))...)
}

// Bar is Row for the top of the screen: last keeps its corner when the rest go below,
// as they do to keep the first thing in main whole. lead may be nil.
func Bar(lead, main, last fyne.CanvasObject, rest ...fyne.CanvasObject) *fyne.Container {
	if lead == nil {
		lead = Space(0, 0)
	}
	return container.New(&lines{shape: "bar", gap: 6, centre: true, split: func(objects []fyne.CanvasObject, width float32) [][]cell {
		lead, main, rest, last := objects[0], objects[1], objects[2:len(objects)-1], objects[len(objects)-1]
		x, right := naturalWidth(lead)+Gap, width-naturalWidth(last)
		line, room := []cell{{lead, 0, naturalWidth(lead)}, {last, right, naturalWidth(last)}}, right-x-Gap
		for _, o := range rest {
			room -= naturalWidth(o) + Gap
		}
		if room < max(naturalWidth(children(main)[0]), 10*theme.TextSize()) {
			return append([][]cell{append(line, cell{main, x, right - x - Gap})}, flow(rest, width)...)
		}
		line, x = append(line, cell{main, x, room}), x+room+Gap
		for _, o := range rest {
			line, x = append(line, cell{o, x, naturalWidth(o)}), x+naturalWidth(o)+Gap
		}
		return [][]cell{line}
	}}, slices.Concat([]fyne.CanvasObject{lead, main}, rest, []fyne.CanvasObject{last})...)
}

// Share keeps objects on one line, or two on a telephone, with the last at the right. Where room is short the widest give way.
func Share(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&lines{shape: "share", centre: true, split: func(objects []fyne.CanvasObject, width float32) [][]cell {
		if half := len(objects) / 2; width < 22*theme.TextSize() {
			return [][]cell{share(objects[:half], width), share(objects[half:], width)}
		}
		return [][]cell{share(objects, width)}
	}}, objects...)
}

func share(objects []fyne.CanvasObject, width float32) []cell {
	const gap = 14
	widths := make([]float32, len(objects))
	for i, o := range objects {
		widths[i] = naturalWidth(o)
	}
	widest, room := width, width-gap*float32(len(objects)-1)
	for i, w := range slices.Sorted(slices.Values(widths)) {
		if fair := room / float32(len(widths)-i); w > fair {
			widest = float32(int(fair))
			break
		}
		room -= w
	}
	line, x := make([]cell, len(objects)), float32(0)
	for i, o := range objects {
		line[i], x = cell{o, x, min(widths[i], widest)}, x+min(widths[i], widest)+gap
	}
	line[len(line)-1].x = width - line[len(line)-1].width
	return line
}

// AtLeast keeps something whose words change from moving its neighbours.
func AtLeast(width float32, o fyne.CanvasObject) *fyne.Container {
	return Column(0, o, Space(width, 0))
}

// Grid sets each object across its span of twelfths, 0 being all. On a narrow screen each gets a half or the whole.
func Grid(spans []int, objects ...fyne.CanvasObject) *fyne.Container {
	const gap = 12
	return container.New(&lines{shape: fmt.Sprint("grid", spans), gap: gap, split: func(objects []fyne.CanvasObject, width float32) (split [][]cell) {
		unit, used, letters := (width+gap)/12, 12, width/theme.TextSize()
		for i, o := range objects {
			span := spans[min(i, len(spans)-1)]
			switch {
			case span == 0, letters < 26, letters < 44 && span > 4:
				span = 12
			case letters < 44:
				span = 6
			}
			if used+span > 12 {
				split, used = append(split, nil), 0
			}
			split[len(split)-1] = append(split[len(split)-1], cell{o, float32(int(float32(used) * unit)), float32(int(float32(span)*unit - gap))})
			used += span
		}
		return split
	}}, objects...)
}

// Tiles sets objects in as many equal columns of at least a width as fit, each as tall as its line.
func Tiles(least float32, objects ...fyne.CanvasObject) *fyne.Container {
	const gap = 12
	return container.New(&lines{shape: fmt.Sprint("tiles", least), gap: gap, stretch: true, split: func(objects []fyne.CanvasObject, width float32) (split [][]cell) {
		across := max(min(int((width+gap)/(least*theme.TextSize()/16+gap)), len(objects)), 1)
		down := (len(objects) + across - 1) / across
		across = max((len(objects)+down-1)/max(down, 1), 1) // even lines look better than a full one and a stub
		for line := range slices.Chunk(objects, across) {
			unit := (width + gap) / float32(across)
			if len(objects) <= 5 {
				unit = (width + gap) / float32(len(line))
			}
			split = append(split, nil)
			for i, o := range line {
				split[len(split)-1] = append(split[len(split)-1], cell{o, float32(int(float32(i) * unit)), float32(int(unit - gap))})
			}
		}
		return split
	}}, present(objects)...)
}

// Line is a thin rule between rows.
func Line() fyne.CanvasObject { return container.New(fixed{fyne.NewSize(0, 1)}, NewPanel(Rule, Clear)) }

// Space is an empty object of a size.
func Space(width, height float32) fyne.CanvasObject {
	return container.New(fixed{fyne.NewSize(width, height)})
}

type fixed struct{ size fyne.Size }

func (fixed) Layout(objects []fyne.CanvasObject, size fyne.Size) { backed{}.Layout(objects, size) }
func (f fixed) MinSize([]fyne.CanvasObject) fyne.Size            { return f.size }
