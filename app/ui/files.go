package ui

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"

	"watchbook/app/ui/internal/kit"
)

// A desktop is offered a path, since Enter is quicker than a picker. A tablet's
// picker gives an address that is no path, so all that follows works on streams.

// saveFile asks where a file is to go. write runs off the window's thread.
func (w *window) saveFile(title, name string, write func(io.Writer) error) {
	if fyne.CurrentDevice().IsMobile() {
		w.pickToSave(name, write)
		return
	}
	q := w.question()
	field := q.field(tr("File"), "", filepath.Join(w.host.prefs.Folder, name))
	q.add(w.browse(func() { w.pickToSave(name, write) }))
	var saved string
	q.ask(title, answer{label: tr("Save"), slow: true, prepare: func() func() error {
		path := typedPath(field)
		return func() (err error) {
			saved, err = writeNewFile(path, name, write)
			return err
		}
	}, then: func() {
		w.prefer(func(p *preferences) { p.Folder = filepath.Dir(saved) })
		w.tell(tr("Saved as %s", saved), nil)
	}})
}

func (w *window) browse(pick func()) object {
	return kit.Flow(w.kit.Button(tr("Browse"), func() {
		w.kit.Dialog().Close()
		pick()
	}).Icon(theme.FolderOpenIcon()))
}

func typedPath(field *kit.Entry) string {
	path := strings.Trim(typed(field), `"`)
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

// writeNewFile never replaces a file: it numbers the new one. A path that is a folder gets the name.
func writeNewFile(path, name string, write func(io.Writer) error) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, name)
	}
	ending := filepath.Ext(path)
	stem := strings.TrimSuffix(path, ending)
	for n := 2; ; n++ {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		switch {
		case errors.Is(err, fs.ErrExist):
			path = fmt.Sprintf("%s (%d)%s", stem, n, ending)
			continue
		case errors.Is(err, fs.ErrNotExist):
			return "", fmt.Errorf("there is no folder %s", filepath.Dir(path))
		case err != nil:
			return "", err
		}
		if err := errors.Join(write(file), file.Sync(), file.Close()); err != nil {
			return "", errors.Join(err, os.Remove(path))
		}
		return path, nil
	}
}

func (w *window) pickToSave(name string, write func(io.Writer) error) {
	picker := dialog.NewFileSave(func(to fyne.URIWriteCloser, err error) {
		if err != nil {
			w.fail(err)
		} else if to != nil {
			w.rememberFolderOf(to.URI())
			w.writeStream(to, write)
		}
	}, w.fyne)
	picker.SetFileName(name)
	w.showPicker(picker)
}

func (w *window) writeStream(to fyne.URIWriteCloser, write func(io.Writer) error) {
	w.slowly(func() error { return errors.Join(write(to), to.Close()) }, func() { w.tell(tr("Saved as %s", to.URI().Name()), nil) })
}

func (w *window) showPicker(picker *dialog.FileDialog) {
	if !fyne.CurrentDevice().IsMobile() { // a tablet shows its system's own picker
		defer picker.SetView(dialog.ListView) // its grid breaks names in the middle
		if last, err := storage.ListerForURI(storage.NewFileURI(w.host.prefs.Folder)); err == nil {
			picker.SetLocation(last)
		}
	}
	picker.Show()
	picker.Resize(w.kit.Canvas.Size().SubtractWidthHeight(24, 24))
}

func (w *window) rememberFolderOf(picked fyne.URI) {
	if picked.Scheme() == "file" {
		w.prefer(func(p *preferences) { p.Folder = filepath.Dir(picked.Path()) })
	}
}

// reader takes a file off the window's thread, and returns what is then to be done on it.
type reader func(name string, from io.Reader) (then func(), err error)

// folder is what a reader gets for a folder. Only one given to openFileOrFolder does.
type folder struct {
	io.Reader
	fs.FS
}

// folderRound is the folder that holds an open file, or the file itself if it has no path.
func folderRound(from io.Reader) io.Reader {
	switch file := from.(type) {
	case *os.File:
		return folder{FS: os.DirFS(filepath.Dir(file.Name()))}
	case fyne.URIReadCloser:
		if file.URI().Scheme() == "file" {
			return folder{FS: os.DirFS(filepath.Dir(file.URI().Path()))}
		}
	}
	return from
}

// openFile asks for a file.
func (w *window) openFile(title, help string, read reader) {
	w.openFileOrFolder(title, help, func(name string, from io.Reader) (func(), error) {
		if _, isFolder := from.(folder); isFolder {
			return nil, fmt.Errorf("%s is a folder: name a file in it", name)
		}
		return read(name, from)
	})
}

func (w *window) openFileOrFolder(title, help string, read reader) {
	if fyne.CurrentDevice().IsMobile() {
		w.pickToOpen(read)
		return
	}
	q := w.question(kit.Body(help))
	field := q.field(tr("File"), "", w.host.prefs.Folder+string(filepath.Separator))
	q.add(w.browse(func() { w.pickToOpen(read) }), kit.Small(tr("You can also drop the file on this window.")))
	var then func()
	var path string
	q.ask(title, answer{label: tr("Open"), slow: true, prepare: func() func() error {
		path = typedPath(field)
		return func() (err error) {
			then, err = readPath(path, read)
			return err
		}
	}, then: func() {
		w.prefer(func(p *preferences) { p.Folder = filepath.Dir(path) })
		then()
	}})
	w.fyne.SetOnDropped(func(_ fyne.Position, files []fyne.URI) {
		if len(files) > 0 && q.dialog.Open() {
			field.Put(files[0].Path()).OnEnter()
		}
	})
}

func readPath(path string, read reader) (func(), error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %s", path)
	case err == nil && info.IsDir():
		return read(filepath.Base(path), folder{FS: os.DirFS(path)})
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return read(filepath.Base(path), file)
}

func (w *window) pickToOpen(read reader) {
	w.showPicker(dialog.NewFileOpen(func(from fyne.URIReadCloser, err error) {
		if err != nil {
			w.fail(err)
		} else if from != nil {
			w.rememberFolderOf(from.URI())
			w.readStream(from, read)
		}
	}, w.fyne))
}

func (w *window) readStream(from fyne.URIReadCloser, read reader) {
	var then func()
	w.slowly(func() (err error) {
		then, err = read(from.URI().Name(), from)
		return errors.Join(err, from.Close())
	}, func() { then() })
}

// held keeps a file that is to be read twice, as when its encoding is in doubt. Its reader enforces the limit.
func held(from io.Reader, limit int64) (func() io.Reader, error) {
	content, err := io.ReadAll(io.LimitReader(from, limit+1))
	return func() io.Reader { return bytes.NewReader(content) }, err
}
