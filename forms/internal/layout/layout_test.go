package layout

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func set(t *testing.T, blocks ...Block) []Page {
	t.Helper()
	pages, _, err := Document{Width: 210, Height: 297, Heading: Heading{Title: "Form"}, Blocks: blocks}.Set()
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func pageOf(pages []Page, text string) int {
	return slices.IndexFunc(pages, func(p Page) bool {
		return slices.ContainsFunc(p.Text, func(l Lettering) bool { return l.Line.Runs[0].Text == text })
	})
}

func TestWhatBelongsTogetherStaysOnOnePage(t *testing.T) {
	table := Table{
		Columns: []Column{{Title: "Site"}, {Title: "Status"}},
		Rows:    []TableRow{{Cells: [][]Item{{Text("Hope")}, nil}, Below: []Item{Text("On generator")}}},
	}
	signOff := SignOffs{{Title: "Signed", Parts: []Box{{Label: "first"}, {}, {}, {}, {Label: "last"}}}}
	for lines := 40; lines < 70; lines++ {
		pages := set(t, Notice{Text: strings.Repeat("filler\n", lines)}, Section{"SITES"}, table, signOff)
		if pageOf(pages, "SITES") != pageOf(pages, "On generator") || pageOf(pages, "first") != pageOf(pages, "last") {
			t.Errorf("parted after %d lines", lines)
		}
	}
}

func TestAFigureIsScaledToFitButNotItsLinesOrType(t *testing.T) {
	pages := set(t, Figure{
		Width: 400, Height: 400,
		Lines:    []Stroke{{Points: []Point{{0, 0}, {400, 400}}, Width: 0.1}},
		Solids:   [][]Point{{{0, 0}, {400, 0}, {0, 400}}},
		Captions: []Caption{{At: Point{400, 400}, Text: "Beacon"}},
	})
	line := pages[0].Strokes[0]
	if end := line.Points[1]; len(pages) != 1 || line.Width != Thin || end.X > 210-Margin || math.Abs(end.X-line.Points[0].X-(end.Y-line.Points[0].Y)) > 1e-6 {
		t.Errorf("%d pages, with the line %v", len(pages), line)
	}
	at := slices.IndexFunc(pages[0].Text, func(l Lettering) bool { return l.Line.Runs[0].Text == "Beacon" })
	if caption := pages[0].Text[at]; caption.Line.Style.Size < 8 || caption.At.X+caption.Line.Width > 210-Margin {
		t.Errorf("the caption is %+v", caption)
	}
}

func TestALongAnswerTakesARowToItself(t *testing.T) {
	long := Text(strings.Repeat("the caller went on ", 200))
	pages := set(t, Row{{Label: "What"}, {Label: "Why", Items: []Item{long}}, {Label: "Who"}, {Label: "When"}})
	if len(pages) != 1 || pageOf(pages, "What") != 0 || pageOf(pages, "When") != 0 {
		t.Errorf("%d pages, want one with every box", len(pages))
	}
}

func TestOnlyTheChosenBoxIsCrossed(t *testing.T) {
	page := set(t, Row{{Label: "Voice", Items: []Item{Ticks{Options: []Tick{{"Loud", false}, {"Soft", true}, {"Deep", false}}}}}})[0]
	x := map[string]float64{}
	for _, text := range page.Text {
		x[text.Line.Runs[0].Text] = text.At.X
	}
	if len(page.Strokes) != 2 {
		t.Fatalf("%d strokes, want one cross", len(page.Strokes))
	}
	if cross := page.Strokes[0].Points[0].X; cross > x["Soft"] || cross < x["Soft"]-tickIndent {
		t.Errorf("the cross is at %.1f, and the words at %v", cross, x)
	}
}

func TestSmallWantsOfWidthAreMetFirst(t *testing.T) {
	got := lend([]float64{30, 30, 30}, []float64{10, 35, 500})
	if want := []float64{10, 35, 45}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
