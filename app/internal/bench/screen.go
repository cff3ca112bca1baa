//go:build linux

package main

import (
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"syscall"
)

// screen is an Xvfb display of the harness's own, whose pixels are read straight from its memory.
type screen struct {
	display string
	pixels  []byte
	close   func()
}

const screenWidth, screenHeight, pixelSize = 1280, 800, 4

func (b *bench) newScreen() (*screen, error) {
	dir, err := os.MkdirTemp(b.scratch, "screen")
	if err != nil {
		return nil, err
	}
	number, stop, err := b.server(`^(\d+)$`, "Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-fbdir", dir, "-nolisten", "tcp", "-noreset", "-nocursor")
	if err != nil {
		return nil, err
	}
	mapped, err := mapFile(dir + "/Xvfb_screen0")
	if err != nil {
		stop()
		return nil, err
	}
	// The file is a window dump: a header and a colour map, and then the pixels.
	return &screen{":" + number, mapped[len(mapped)-screenWidth*screenHeight*pixelSize:], func() { stop(); _ = syscall.Munmap(mapped) }}, nil
}

func mapFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || info.Size() < screenWidth*screenHeight*pixelSize {
		return nil, errors.Join(err, errors.New("the display's file is too short"))
	}
	return syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
}

func (s *screen) at(i int) uint32 {
	return binary.LittleEndian.Uint32(s.pixels[i*pixelSize:]) & 0xFFFFFF
}

// likeness is some thousands of the pixels on the edges of a frame's letters and lines. A blank screen has none.
type likeness []spot

type spot struct {
	at     int
	colour uint32
}

func (s *screen) likeness() (l likeness) {
	for i := 1; i < screenWidth*screenHeight; i++ {
		if s.at(i) != s.at(i-1) {
			l = append(l, spot{i, s.at(i)})
		}
	}
	var few likeness
	for chunk := range slices.Chunk(l, 1+len(l)/2000) {
		few = append(few, chunk[0])
	}
	return few
}

// shows allows for a clock that has moved on.
func (s *screen) shows(l likeness) bool {
	same := 0
	for _, spot := range l {
		if s.at(spot.at) == spot.colour {
			same++
		}
	}
	return len(l) > 0 && same*100 >= len(l)*95
}
