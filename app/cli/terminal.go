package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// terminal is the streams and files of whoever typed the command, which may be another process.
type terminal interface {
	stdout() io.Writer
	stderr() io.Writer
	// read refuses a file of more than limit bytes. The path "-" is standard input.
	read(path string, limit int64) ([]byte, error)
	// write leaves the whole file or none. The path "-" is standard output.
	write(path string, data []byte) error
}

type ownTerminal struct{}

func (ownTerminal) stdout() io.Writer { return os.Stdout }
func (ownTerminal) stderr() io.Writer { return os.Stderr }

func (ownTerminal) read(path string, limit int64) ([]byte, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, fileError("read", path, err)
		}
		defer file.Close()
	}
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && path != "-" {
		if info.Size() > limit {
			return nil, fileError("read", path, tooLarge(limit))
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	size, err := data.ReadFrom(io.LimitReader(file, limit+1))
	if size > limit {
		err = tooLarge(limit)
	}
	return data.Bytes(), fileError("read", path, err)
}

func tooLarge(limit int64) error {
	if limit >= 1<<20 && limit%(1<<20) == 0 {
		return fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	}
	return fmt.Errorf("it is larger than the limit of %d KiB", limit>>10)
}

func (ownTerminal) write(path string, data []byte) error {
	if path == "-" {
		_, err := os.Stdout.Write(data)
		return err
	}
	// A device, a pipe or a link is written through, not replaced.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fileError("write", path, os.WriteFile(path, data, 0o600))
	}
	part, err := os.CreateTemp(filepath.Dir(path), ".watchbook-*")
	if err != nil {
		return fileError("write", path, err)
	}
	defer os.Remove(part.Name())
	_, err = part.Write(data)
	if err = errors.Join(err, part.Sync(), part.Close()); err == nil {
		err = os.Rename(part.Name(), path)
	}
	return fileError("write", path, err)
}

func fileError(verb, path string, err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
