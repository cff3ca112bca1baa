package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/forms"
)

// through has a command use the caller's terminal through a wrapper. That stays
// on the caller's side of the socket, so the holder of the data folder has its use too.
func (c *call) through(wrap func(terminal) terminal, command *cobra.Command) *cobra.Command {
	run := command.RunE
	command.RunE = func(command *cobra.Command, args []string) error {
		if c.held == nil {
			c.terminal = wrap(c.terminal)
		}
		return run(command, args)
	}
	return command
}

// packMark starts a path that is a pack's: a folder or a zip, which crosses the socket as a zip.
const packMark = "\x00pack "

type packFolders struct{ terminal }

func (c *call) withPackFolders(command *cobra.Command) *cobra.Command {
	return c.through(func(t terminal) terminal { return packFolders{t} }, command)
}

func (t packFolders) read(path string, limit int64) ([]byte, error) {
	path, isPack := strings.CutPrefix(path, packMark)
	if isPack && filepath.Base(path) == "pack.yaml" {
		path = filepath.Dir(path)
	}
	if info, err := os.Stat(path); !isPack || err != nil || !info.IsDir() {
		return t.terminal.read(path, limit)
	}
	files, err := forms.ReadPackFolder(os.DirFS(path))
	if err != nil {
		return nil, packError(path, err)
	}
	var zipped bytes.Buffer
	err = files.WriteZip(&zipped)
	return zipped.Bytes(), err
}

func (t packFolders) write(path string, data []byte) error {
	path, isPack := strings.CutPrefix(path, packMark)
	if !isPack || path == "-" || strings.EqualFold(filepath.Ext(path), ".zip") {
		return t.terminal.write(path, data)
	}
	files, err := forms.ReadPackZip(bytes.NewReader(data))
	if err != nil {
		return err
	}
	if there, _ := os.ReadDir(path); len(there) > 0 {
		return fmt.Errorf("%s is not empty, and was left as it is: name a new folder", path)
	}
	for _, name := range files.Names() {
		file := filepath.Join(path, filepath.FromSlash(name))
		if err := fileError("make", filepath.Dir(file), os.MkdirAll(filepath.Dir(file), 0o700)); err != nil {
			return err
		}
		if err := t.terminal.write(file, []byte(files[name])); err != nil {
			return err
		}
	}
	return nil
}

// packError gives each fault a path that an editor can open.
func packError(path string, err error) error {
	faults, located := errors.AsType[forms.Faults](err)
	if !located {
		return fmt.Errorf("%s: %w", path, err)
	}
	if filepath.Base(path) == "pack.yaml" {
		path = filepath.Dir(path)
	}
	lines := ""
	for _, fault := range faults {
		fault.File = filepath.Join(path, filepath.FromSlash(fault.File))
		lines += "\n" + fault.String()
	}
	return errors.New("the pack cannot be used until these are put right:" + lines)
}

func (c *call) readPack(path string) (forms.PackFiles, error) {
	zipped, err := c.read(packMark+path, forms.MaxPackZipSize)
	if err != nil {
		return nil, err
	}
	files, err := forms.ReadPackZip(bytes.NewReader(zipped))
	if err != nil {
		return nil, packError(path, err)
	}
	return files, nil
}

func (c *call) writePack(path string, files forms.PackFiles) error {
	var zipped bytes.Buffer
	if err := files.WriteZip(&zipped); err != nil {
		return err
	}
	return c.write(packMark+path, zipped.Bytes())
}
