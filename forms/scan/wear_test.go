package scan

import (
	"bytes"
	"flag"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"watchbook/forms/internal/pagetest"
	"watchbook/forms/internal/qr"
	"watchbook/forms/internal/sheet"
	"watchbook/forms/page"
)

var sheets = flag.Int("sheets", 0, "measure how many codes survive each kind of wear, on this many sheets")

func skewed(sent *image.Gray, degrees float64, random *rand.Rand) *image.Gray {
	return pagetest.Refaxed(sent, degrees*float64(1-2*random.IntN(2)))
}

// slipped loses one line in every so many, as a bad telephone line or a worn roller does.
func slipped(sent *image.Gray, every int, random *rand.Rand) *image.Gray {
	out := &image.Gray{Stride: sent.Stride}
	for row := range slices.Chunk(sent.Pix, sent.Stride) {
		if random.IntN(every) > 0 {
			out.Pix = append(out.Pix, row...)
		}
	}
	out.Rect = image.Rect(0, 0, sent.Rect.Dx(), len(out.Pix)/out.Stride)
	return out
}

// blotted adds black specks of three dots by two lines, as dirt on the paper does.
func blotted(sent *image.Gray, count int, random *rand.Rand) *image.Gray {
	for range count {
		at := random.IntN(len(sent.Pix) - sent.Stride - 3)
		clear(sent.Pix[at:][:3])
		clear(sent.Pix[at+sent.Stride:][:3])
	}
	return sent
}

// streaked draws black lines down the page, as dirt on the scanner's glass does.
func streaked(sent *image.Gray, count int, random *rand.Rand) *image.Gray {
	for range count {
		x := random.IntN(sent.Stride - 2)
		for row := range slices.Chunk(sent.Pix, sent.Stride) {
			clear(row[x:][:2])
		}
	}
	return sent
}

var wear = []struct {
	name  string
	apply func(*image.Gray, *rand.Rand) *image.Gray
}{
	{"1.5°, 0.5% speckle", func(p *image.Gray, r *rand.Rand) *image.Gray { return pagetest.Speckle(skewed(p, 1.5, r), 0.005, r) }},
	{"1.5°, 2% speckle", func(p *image.Gray, r *rand.Rand) *image.Gray { return pagetest.Speckle(skewed(p, 1.5, r), 0.02, r) }},
	{"1.5°, 5% speckle", func(p *image.Gray, r *rand.Rand) *image.Gray { return pagetest.Speckle(skewed(p, 1.5, r), 0.05, r) }},
	{"0 to 5°, 1% speckle", func(p *image.Gray, r *rand.Rand) *image.Gray {
		return pagetest.Speckle(skewed(p, 5*r.Float64(), r), 0.01, r)
	}},
	{"1.5°, 3,000 blots", func(p *image.Gray, r *rand.Rand) *image.Gray { return blotted(skewed(p, 1.5, r), 3000, r) }},
	{"1.5°, 3 streaks", func(p *image.Gray, r *rand.Rand) *image.Gray { return streaked(skewed(p, 1.5, r), 3, r) }},
	{"1.5°, 1 line in 100 lost", func(p *image.Gray, r *rand.Rand) *image.Gray { return slipped(skewed(p, 1.5, r), 100, r) }},
	{"1.5° twice, 0.5% speckle each time", func(p *image.Gray, r *rand.Rand) *image.Gray {
		return pagetest.Speckle(skewed(pagetest.Speckle(skewed(p, 1.5, r), 0.005, r), 1.5, r), 0.005, r)
	}},
}

func TestMostCodesSurviveEachKindOfWear(t *testing.T) {
	if *sheets == 0 {
		t.Skip("this is a measurement: run it with -sheets 100")
	}
	read, whole := make([]int, len(wear)), make([]int, len(wear))
	codes := 0
	for seed := range *sheets {
		random := seeded(seed)
		content := report(seed, 500+random.IntN(4500))
		pages := faxed(t, dataSheet(t, content, page.Paper(seed%2)))
		parts, _ := sheet.Split(content)
		codes += len(parts) + len(pages)
		for i, w := range wear {
			var found pile
			for _, sent := range pages {
				texts := qr.Read(w.apply(sent, random))
				read[i] += len(texts)
				found.add(texts)
			}
			result, _ := found.result()
			if len(result.Contents) == 1 && bytes.Equal(result.Contents[0], content) {
				whole[i]++
			}
		}
	}
	for i, w := range wear {
		t.Logf("%s: %d of %d codes, %d of %d sheets", w.name, read[i], codes, whole[i], *sheets)
	}
	if whole[0] < *sheets {
		t.Errorf("a sheet was lost to the mildest wear")
	}
}
