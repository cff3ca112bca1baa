package sync

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"unicode"
	"unicode/utf8"

	"watchbook/sync/internal/link"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/wire"
)

// The names of the problems that belong to no address, the gravest first.
const (
	diskProblem     = "disk"
	backboneProblem = "backbone"
	refusedProblem  = "refused"
	portProblem     = "port"
)

var ownProblems = []string{diskProblem, backboneProblem, refusedProblem, portProblem}

var (
	errNotPaired = errors.New("this station is not paired with any other: invite one, or join one with its code")
	errSpoilt    = errors.New("another station refused some changes, which are safe here and still count as waiting: update both stations, and run verify on this one")
)

// setProblem notes a failure, or with nil its end. A failure is logged once, however often it recurs.
func (n *Node) setProblem(name string, err error) {
	n.mu.Lock()
	same := sentence(n.problems[name]) == sentence(err)
	if err == nil {
		delete(n.problems, name)
	} else {
		n.problems[name] = err
	}
	n.mu.Unlock()
	if same {
		return
	}
	if err != nil {
		n.log.Warn("sync problem", "problem", err.Error(), "cause", errors.Unwrap(err))
	}
	n.notify()
}

// problem picks the one to show. An address that fails is no problem while
// another works. The caller holds mu.
func (n *Node) problem(team *roster.Roster, linked bool) error {
	for _, name := range ownProblems {
		if err := n.problems[name]; err != nil {
			return err
		}
	}
	var worst error
	for _, a := range n.addresses {
		err := n.problems[a.Text]
		switch {
		case team.Removed(a.Station):
		case linked || err == nil && !n.started:
			return nil
		case worst == nil || isRefusal(err):
			worst = err
		}
	}
	return worst
}

func isRefusal(err error) bool {
	_, theirs := errors.AsType[wire.Refusal](err)
	_, ours := errors.AsType[link.RefusedError](err)
	return theirs || ours || errors.Is(err, link.ErrSelf)
}

// worded is an error put into a person's words, with its cause kept for the log.
type worded struct {
	text  string
	cause error
}

func (w worded) Error() string { return w.text }
func (w worded) Unwrap() error { return w.cause }

// explain says what a failure at an address means for the person on duty.
func explain(ctx context.Context, address string, err error) error {
	const safe = "Your work is saved on this station"
	op, network := errors.AsType[*net.OpError](err)
	_, unnamed := errors.AsType[*net.DNSError](err)
	var text string
	switch {
	case err == nil:
		return nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		text, err = fmt.Sprintf("the exchange with %s took too long. %s: try again, and it will go on from where it stopped", address, safe), ctx.Err()
	case ctx.Err() != nil:
		text, err = fmt.Sprintf("the exchange with %s was stopped. %s", address, safe), context.Cause(ctx)
	case unnamed:
		text = fmt.Sprintf("the name in %s cannot be found. %s: check the address and the network", address, safe)
	case network && op.Op == "dial":
		text = fmt.Sprintf("%s does not answer. %s: check the address, the network, and that Watchbook is running there", address, safe)
	case network || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, context.DeadlineExceeded):
		text = fmt.Sprintf("the link to %s was lost. %s: check the network, and sync will go on from where it stopped", address, safe)
	default:
		text = fmt.Sprintf("%s: %v. %s", address, err, safe)
	}
	return worded{text, err}
}

// sentence is an error as a screen shows it.
func sentence(err error) string {
	if err == nil {
		return ""
	}
	text := err.Error()
	if word, _, _ := strings.Cut(text, " "); !strings.Contains(word, ":") { // an address keeps its case
		first, size := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	return text + "."
}
