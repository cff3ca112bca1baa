package route_test

import (
	"bytes"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// pictured has two pages at 50 dpi: an upright and a wide one, each with an inch of black an inch from its top left.
func pictured(t *testing.T) route.Document {
	return route.Document{ID: "A1", Pages: 2, DPI: 50,
		PDF: func() ([]byte, error) { t.Error("a PDF was made for nothing"); return nil, nil },
		Page: func(index int) image.Image {
			picture := image.NewGray([]image.Rectangle{image.Rect(0, 0, 413, 584), image.Rect(0, 0, 584, 413)}[index])
			draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
			draw.Draw(picture, image.Rect(50, 50, 100, 100), image.Black, image.Point{}, draw.Src)
			return picture
		},
	}
}

// expectPage checks where the ink is on a sheet of A4 at 50 dpi.
func expectPage(t *testing.T, index int, sheet image.Image) {
	t.Helper()
	var ink image.Rectangle
	for y := range sheet.Bounds().Dy() {
		for x := range sheet.Bounds().Dx() {
			if red, _, _, _ := sheet.At(x, y).RGBA(); red < 0x8000 {
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	want := []image.Rectangle{image.Rect(50, 50, 100, 100), image.Rect(50, 484, 100, 534)}[index]
	if !ink.In(want.Inset(-2)) || !want.Inset(2).In(ink) {
		t.Errorf("page %d has ink at %v, want %v", index+1, ink, want)
	}
}

func TestAPrinterWithoutPDFGetsRasterThatCUPSCanRead(t *testing.T) {
	for _, tool := range []string{"/usr/sbin/ippeveps", "gs"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed: the test needs Debian's cups-ipp-utils and ghostscript", tool)
		}
	}
	for filter, server := range map[string]*routetest.Server{
		"cat": routetest.CUPS(t, "image/jpeg", "image/pwg-raster"),
		// This one asks for black_1, which ippeveps shows in negative even when Ghostscript made it.
		`sed "s|Decode.0 1.|Decode[1 0]|"`: routetest.Device(t, route.Printer, "image/pwg-raster"),
	} {
		expect(t, route.Sender{Settings: server.Settings}.Send(t.Context(), route.Recipient{}, pictured(t), nil), route.HandedOver, "")
		read := exec.Command("sh", "-c", "/usr/sbin/ippeveps /dev/stdin | "+filter+" | gs -q -dBATCH -dNOPAUSE -sPAPERSIZE=a4 -sDEVICE=pnggray -r50 -o %d.png -")
		read.Dir, read.Env = t.TempDir(), append(os.Environ(), "CONTENT_TYPE=image/pwg-raster")
		read.Stdin = bytes.NewReader(server.Received()[0].Document)
		if output, err := read.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		for index, name := range []string{"1.png", "2.png"} {
			file, _ := os.ReadFile(filepath.Join(read.Dir, name))
			sheet, err := png.Decode(bytes.NewReader(file))
			if err != nil {
				t.Fatal(name, err)
			}
			expectPage(t, index, sheet)
		}
	}
}

func TestAPrinterWithOnlyJPEGGetsEveryPage(t *testing.T) {
	for _, server := range []*routetest.Server{routetest.Device(t, route.Printer, "image/jpeg"), routetest.CUPS(t, "image/jpeg")} {
		sender := route.Sender{Settings: server.Settings}
		result := sender.Send(t.Context(), route.Recipient{}, pictured(t), nil)
		expect(t, result, route.HandedOver, "")
		expect(t, fate(t, sender, "A1", result.Reference), route.Delivered, "")
		if len(server.Received()) != 2 {
			t.Fatalf("%d pages arrived", len(server.Received()))
		}
		for index, d := range server.Received() {
			sheet, err := jpeg.Decode(bytes.NewReader(d.Document))
			if err != nil {
				t.Fatal(err)
			}
			expectPage(t, index, sheet)
		}
	}
}

func TestSomePagesPrintedIsNeverCalledNotSent(t *testing.T) {
	server := routetest.Device(t, route.Printer, "image/jpeg")
	result := route.Sender{Settings: server.Settings}.Send(t.Context(), route.Recipient{}, pictured(t), func() error { server.Down(); return nil })
	expect(t, result, route.Unknown, "after 1 of 2 pages")
}

func TestWhatADeviceCannotDoIsRefusedBeforeAnythingGoes(t *testing.T) {
	printer, missing := routetest.CUPS(t), routetest.CUPS(t)
	printer.Settings.Kind = route.FaxOut
	missing.Settings.Server += "-gone"
	for reason, server := range map[string]*routetest.Server{
		"a printer and not a fax": printer,
		"does not exist":          missing,
		"image/urf":               routetest.Device(t, route.Printer, "image/urf"),
		"one JPEG page a call":    routetest.Device(t, route.FaxOut, "image/jpeg"),
	} {
		expect(t, route.Sender{Settings: server.Settings}.Send(t.Context(), recipient(route.FaxOut), pictured(t), nil), route.Refused, reason)
		if len(server.Received()) > 0 {
			t.Errorf("%s: it went", reason)
		}
	}
}

func TestACompletedFaxJobWhoseCallFailedIsFailed(t *testing.T) {
	sender := route.Sender{Settings: routetest.Device(t, route.FaxOut, "application/pdf").Settings}
	reference := sender.Send(t.Context(), route.Recipient{Address: "555-0199"}, document("A1"), nil).Reference
	expect(t, fate(t, sender, "A1", reference), route.Failed, "gave up")
}
