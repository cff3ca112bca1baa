package cli

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"

	"watchbook/app"
)

// socketFormat is the version of what crosses the local socket.
const socketFormat = 1

// longestSocketPath is below every system's limit.
const longestSocketPath = 100

// request opens a conversation: run a command, or bring the window up.
type request struct {
	Format int
	Args   []string
	Raise  bool
}

// order is what the holder asks of the caller. Files are read and written by
// the caller, so that paths, pipes and permissions mean what they would without a holder.
type order struct {
	Verb  verb
	Path  string
	Limit int64
	Data  []byte
	Code  int
}

type verb int

const (
	verbOut verb = iota + 1
	verbErr
	verbRead
	verbWrite
	verbExit
)

type reply struct {
	Data    []byte
	Problem string
}

// socketFolder is closed to all but its owner, whatever the data folder's own mode.
func socketFolder(dir string) string { return filepath.Join(dir, "run") }

func dialHolder(dir string) (net.Conn, error) {
	path, err := os.ReadFile(filepath.Join(socketFolder(dir), "address"))
	if err != nil {
		return nil, err
	}
	return net.Dial("unix", string(path))
}

func listenAsHolder(dir string) (_ net.Listener, cleanUp func(), err error) {
	folder, err := filepath.Abs(socketFolder(dir))
	if err != nil {
		return nil, nil, err
	}
	// The caller holds the data folder's lock, so whatever is here was left by a dead process.
	if err := errors.Join(os.RemoveAll(folder), os.Mkdir(folder, 0o700)); err != nil {
		return nil, nil, err
	}
	home := folder
	if len(folder)+len("/socket") > longestSocketPath {
		if home, err = os.MkdirTemp("", "watchbook-"); err != nil {
			return nil, nil, err
		}
	}
	cleanUp = func() { _, _ = os.RemoveAll(home), os.RemoveAll(folder) }
	path := filepath.Join(home, "socket")
	listener, err := net.Listen("unix", path)
	if err == nil {
		err = errors.Join(os.Chmod(path, 0o600), os.WriteFile(filepath.Join(folder, "address"), []byte(path), 0o600))
	}
	return listener, cleanUp, err
}

// Share lets commands use a station that this process holds in dir, until stop
// is called. A second launch of the window calls raise, which may be nil.
func Share(station *app.Station, dir string, raise func()) (stop func(), err error) {
	listener, cleanUp, err := listenAsHolder(dir)
	if err != nil {
		return nil, fmt.Errorf("commands cannot reach this data folder while it is open: %w", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			running.Go(func() { answer(ctx, conn, station, raise) })
		}
	})
	return func() {
		_ = listener.Close()
		cancel()
		running.Wait()
		cleanUp()
	}, nil
}

func answer(ctx context.Context, conn net.Conn, station *app.Station, raise func()) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	decoder := gob.NewDecoder(conn)
	caller := &farTerminal{encoder: gob.NewEncoder(conn), replies: make(chan reply, 1)}
	var req request
	if decoder.Decode(&req) != nil {
		return
	}
	go func() {
		// The caller hanging up, as on Ctrl-C, ends the command.
		defer cancel()
		defer close(caller.replies)
		for r := (reply{}); decoder.Decode(&r) == nil; r = (reply{}) {
			caller.replies <- r
		}
	}()
	code := exitFailed
	switch {
	case req.Format != socketFormat:
		fmt.Fprintln(caller.stderr(), "watchbook-cli: another version of Watchbook holds this data folder: close it, or use its own watchbook-cli")
	case req.Raise && raise != nil:
		raise()
		code = exitDone
	case !req.Raise:
		code = (&call{terminal: caller, args: req.Args, held: station}).runGuarded(ctx)
	}
	_ = caller.send(order{Verb: verbExit, Code: code}) // nobody is left to tell if this fails
}

// runGuarded keeps a fault in one command from ending the window or the hub that runs it.
func (c *call) runGuarded(ctx context.Context) (code int) {
	defer func() {
		if fault := recover(); fault != nil {
			c.say("watchbook-cli: the command met a fault in Watchbook: check whether it took effect, and report this:\n%v\n%s", fault, debug.Stack())
			code = exitFailed
		}
	}()
	return c.run(ctx)
}

// farTerminal is the terminal of a caller on the socket.
type farTerminal struct {
	mu      sync.Mutex
	encoder *gob.Encoder
	replies chan reply
}

func (t *farTerminal) send(o order) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.encoder.Encode(o)
}

func (t *farTerminal) ask(o order) ([]byte, error) {
	if err := t.send(o); err != nil {
		return nil, err
	}
	switch r, ok := <-t.replies; {
	case !ok:
		return nil, io.ErrUnexpectedEOF
	case r.Problem != "":
		return nil, errors.New(r.Problem)
	default:
		return r.Data, nil
	}
}

type farStream struct {
	terminal *farTerminal
	verb     verb
}

func (s farStream) Write(data []byte) (int, error) {
	return len(data), s.terminal.send(order{Verb: s.verb, Data: data})
}

func (t *farTerminal) stdout() io.Writer { return farStream{t, verbOut} }
func (t *farTerminal) stderr() io.Writer { return farStream{t, verbErr} }

func (t *farTerminal) read(path string, limit int64) ([]byte, error) {
	return t.ask(order{Verb: verbRead, Path: path, Limit: limit})
}

func (t *farTerminal) write(path string, data []byte) error {
	_, err := t.ask(order{Verb: verbWrite, Path: path, Data: data})
	return err
}

// relay has the holder run the call. Its error is a relayed exit code if that went through.
func (c *call) relay(holder net.Conn) error {
	return converse(holder, request{Format: socketFormat, Args: c.args}, c.terminal)
}

func converse(holder net.Conn, req request, own terminal) error {
	encoder, decoder := gob.NewEncoder(holder), gob.NewDecoder(holder)
	for err := encoder.Encode(req); err == nil; {
		var o order
		if err = decoder.Decode(&o); err != nil {
			break
		}
		switch o.Verb {
		case verbOut:
			_, err = own.stdout().Write(o.Data)
		case verbErr:
			_, err = own.stderr().Write(o.Data)
		case verbRead:
			err = encoder.Encode(replyOf(own.read(o.Path, o.Limit)))
		case verbWrite:
			err = encoder.Encode(replyOf(nil, own.write(o.Path, o.Data)))
		case verbExit:
			return relayed(o.Code)
		}
	}
	return errors.New("the Watchbook that holds the data folder stopped before it answered: check whether the command took effect")
}

func replyOf(data []byte, err error) reply {
	if err != nil {
		return reply{Problem: err.Error()}
	}
	return reply{Data: data}
}

// Raise asks the window that holds a data folder to come to the front, and reports whether one did.
func Raise(dir string) bool {
	holder, err := dialHolder(dir)
	if err != nil {
		return false
	}
	defer holder.Close()
	return errors.Is(converse(holder, request{Format: socketFormat, Raise: true}, ownTerminal{}), relayed(exitDone))
}
