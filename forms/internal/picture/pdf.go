package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"maps"
	"slices"

	"github.com/pdfcpu/pdfcpu/pkg/filter"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"

	"watchbook/forms/internal/fax"
)

const (
	// mostUnpacked bounds each stream that is not the dots of a picture.
	mostUnpacked = 64 << 20
	mostObjects  = 100_000
	mostPictures = 20 * MaxPages
	deepest      = 32
)

var errNoPicture = errors.New("the PDF has no picture in it, so it is not a scan: use the fax image, or print it and scan the paper")

// pdfFile is walked here. The library's own extraction would refuse a fax with one bad line.
type pdfFile struct {
	*model.Context
	pages    int
	pictures []Picture
	seen     map[types.IndirectRef]bool
}

// contained turns a panic into an error. The library is large, and the file may come from anyone.
func contained(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the PDF is damaged: %v", cause)
	}
}

func listPDF(data []byte) (_ []Picture, err error) {
	defer contained(&err)
	settings := model.NewStatelessConfiguration() // the default one writes to the user's folders
	settings.Offline = true
	settings.Limits.MaxDecodeBytes, settings.Limits.MaxStreamBytes = mostUnpacked, int64(len(data))
	settings.Limits.MaxObjectCount, settings.Limits.MaxXRefEntries, settings.Limits.MaxObjectStreamCount = mostObjects, mostObjects, mostObjects
	file := pdfFile{seen: map[types.IndirectRef]bool{}}
	if file.Context, err = pdfcpu.Read(context.Background(), bytes.NewReader(data), settings); err != nil {
		return nil, fmt.Errorf("the PDF cannot be opened: %w", err)
	}
	catalogue, err := file.Catalog()
	if err != nil {
		return nil, fmt.Errorf("the PDF is damaged: %w", err)
	}
	file.walkPages(catalogue["Pages"], nil, 0)
	switch {
	case file.pages > MaxPages:
		return nil, ErrTooManyPages
	case len(file.pictures) > mostPictures:
		return nil, fmt.Errorf("the PDF has more than %d pictures: scan each page as one", mostPictures)
	case len(file.pictures) == 0:
		return nil, errNoPicture
	}
	return file.pictures, nil
}

// as follows a reference, and gives the zero value for what is missing or of another type.
func as[T types.Object](f *pdfFile, object types.Object) T {
	object, _ = f.Dereference(object)
	value, _ := object.(T)
	return value
}

// first is true only the first time that a reference is met, which ends any loop.
func (f *pdfFile) first(object types.Object) bool {
	reference, indirect := object.(types.IndirectRef)
	met := indirect && f.seen[reference]
	f.seen[reference] = true
	return !met
}

func (f *pdfFile) walkPages(object, resources types.Object, depth int) {
	node := as[types.Dict](f, object)
	if node == nil || !f.first(object) || depth > deepest || f.pages > MaxPages {
		return
	}
	if own := node["Resources"]; own != nil {
		resources = own
	}
	if node["Kids"] == nil {
		f.pages++
		f.walkResources(resources, 0)
	}
	for _, kid := range as[types.Array](f, node["Kids"]) {
		f.walkPages(kid, resources, depth+1)
	}
}

func (f *pdfFile) walkResources(resources types.Object, depth int) {
	listed := as[types.Dict](f, resources)["XObject"]
	if depth > deepest || !f.first(resources) || !f.first(listed) {
		return
	}
	objects := as[types.Dict](f, listed)
	for _, name := range slices.Sorted(maps.Keys(objects)) {
		if !f.first(objects[name]) {
			continue
		}
		stream := as[types.StreamDict](f, objects[name])
		f.walkResources(stream.Dict["Resources"], depth+1)
		f.addPicture(stream)
		// A copier's compact PDF keeps the black ink in a mask.
		f.addPicture(as[types.StreamDict](f, stream.Dict["Mask"]))
	}
}

func (f *pdfFile) addPicture(stream types.StreamDict) {
	width, height := int(as[types.Integer](f, stream.Dict["Width"])), int(as[types.Integer](f, stream.Dict["Height"]))
	if as[types.Name](f, stream.Dict["Subtype"]) != "Image" || width <= 0 || height <= 0 {
		return
	}
	var last types.PDFFilter
	if n := len(stream.FilterPipeline); n > 0 && slices.Contains([]string{filter.CCITTFax, filter.DCT}, stream.FilterPipeline[n-1].Name) {
		last, stream.FilterPipeline = stream.FilterPipeline[n-1], stream.FilterPipeline[:n-1]
	}
	if columns := int(as[types.Integer](f, last.DecodeParms["Columns"])); columns > 0 {
		width = columns
	}
	f.pictures = append(f.pictures, Picture{f.pages, width, height, func() (_ *image.Gray, err error) {
		defer contained(&err)
		const mostBytesToADot = 8
		data, err := unfiltered(stream, int64(mostBytesToADot*width+1)*int64(height)+1<<20)
		switch {
		case err != nil:
			return nil, err
		case last.Name == filter.DCT:
			return unpackJPEG(data, width*height)
		case last.Name == filter.CCITTFax:
			return f.unpackFax(data, last.DecodeParms, width, height), nil
		}
		return f.unpackSamples(data, stream.Dict, width, height)
	}})
}

func unfiltered(stream types.StreamDict, limit int64) ([]byte, error) {
	for _, step := range stream.FilterPipeline {
		if kind := map[string]string{filter.JBIG2: "JBIG2", filter.JPX: "JPEG 2000"}[step.Name]; kind != "" {
			return nil, fmt.Errorf("the PDF's picture is in %s, which Watchbook cannot read: scan to TIFF, or turn off the scanner's high compression", kind)
		}
	}
	if len(stream.FilterPipeline) == 0 {
		return stream.Raw, nil
	}
	if err := stream.DecodeWithLimit(limit); err != nil {
		return nil, fmt.Errorf("the PDF's picture cannot be unpacked: %w", err)
	}
	return stream.Content, nil
}

var errDamagedPicture = errors.New("the PDF's picture is damaged")

func unpackJPEG(data []byte, dots int) (*image.Gray, error) {
	pictures, err := single(data, "PDF's picture", jpeg.DecodeConfig, jpeg.Decode)
	if err != nil {
		return nil, err
	}
	if int64(pictures[0].Width)*int64(pictures[0].Height) > int64(dots)+int64(dots)/8 { // the limits were checked against the PDF's word
		return nil, errDamagedPicture
	}
	return pictures[0].Unpack()
}

func (f *pdfFile) unpackFax(data []byte, parameters types.Dict, width, height int) *image.Gray {
	coding := fax.OneDimensional
	if k := as[types.Integer](f, parameters["K"]); k < 0 {
		coding = fax.Group4
	} else if k > 0 {
		coding = fax.TwoDimensional
	}
	picture := white(width, height)
	fax.Decode(data, coding, bool(as[types.Boolean](f, parameters["EncodedByteAlign"])), picture)
	return picture
}

// unpackSamples takes the mean of each dot's channels, and tells how many there are from the size of the data.
func (f *pdfFile) unpackSamples(data []byte, description types.Dict, width, height int) (*image.Gray, error) {
	depth := max(1, int(as[types.Integer](f, description["BitsPerComponent"])))
	if !slices.Contains([]int{1, 2, 4, 8, 16}, depth) {
		return nil, errDamagedPicture
	}
	stride := func(channels int) int { return (width*channels*depth + 7) / 8 }
	channels := 4
	for channels > 0 && stride(channels) > len(data)/height {
		channels--
	}
	if channels == 0 {
		return nil, errDamagedPicture
	}
	kept := min(depth, 8)
	shades, picture := f.shades(description["ColorSpace"], 1<<kept), white(width, height)
	for y := range height {
		row := data[y*stride(channels):]
		for x := range width {
			sum := 0
			for bit := x * channels * depth; bit < (x+1)*channels*depth; bit += depth {
				sum += int(shades[row[bit/8]<<(bit%8)>>(8-kept)])
			}
			picture.Pix[y*width+x] = byte(sum / channels)
		}
	}
	return picture, nil
}

// shades gives the grey of each value that a sample can have.
func (f *pdfFile) shades(colourSpace types.Object, values int) []byte {
	shades := make([]byte, values)
	for i := range shades {
		shades[i] = byte(i * 0xFF / (values - 1))
	}
	space := as[types.Array](f, colourSpace)
	if len(space) != 4 || as[types.Name](f, space[0]) != "Indexed" {
		return shades
	}
	palette, _ := unfiltered(as[types.StreamDict](f, space[3]), 1<<16) // with no palette the indexes may yet do as greys
	if len(palette) == 0 {
		palette, _ = f.DereferenceStringEntryBytes(types.Dict{"Palette": space[3]}, "Palette")
	}
	colours := min(max(int(as[types.Integer](f, space[2])), 0), 255) + 1
	if channels := len(palette) / colours; channels > 0 {
		for i := range min(colours, values) {
			shades[i] = palette[i*channels+channels/2]
		}
	}
	return shades
}
