// Package sync pairs stations into a team and keeps their journals alike.
package sync

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"time"

	"watchbook/store"
)

// Options are a Node's surroundings. The zero value will do.
type Options struct {
	Now    func() time.Time
	Log    *slog.Logger
	Urgent func(scope store.Subject) bool
}

// InviteOptions say what an invitation grants.
type InviteOptions struct{ Administrator bool }

// Invitation lets one station join the team.
type Invitation struct {
	Code      string
	Expires   time.Time
	Addresses []string
}

// Result counts the entries of one exchange.
type Result struct{ Sent, Received, Refused int }

// Progress is how far a long transfer has come, in entries. Total is 0 when there is none.
type Progress struct{ Done, Total int }

// Status is what a status bar shows.
type Status struct {
	Paired     bool
	Linked     int
	Waiting    int
	LastSynced time.Time
	Problem    string
	Warnings   []string
	Progress   Progress
	Listening  string
}

// Member is a station of the team.
type Member struct {
	ID                                   store.StationID
	Name                                 string
	Administrator, Removed, Self, Linked bool
	LastHeard                            time.Time
	Lacks                                int
	ClockOffset                          time.Duration
	Address                              string
}

// Node is one station's part in its team.
type Node struct{}

var errNotYet = errors.New("sync is not built yet")

func New(*store.Store, Options) (*Node, error)               { return &Node{}, nil }
func (n *Node) Close() error                                 { return nil }
func (n *Node) Start()                                       {}
func (n *Node) Listen(string) (net.Addr, error)              { return nil, errNotYet }
func (n *Node) ListenWhenNeeded(string)                      {}
func (n *Node) Invite(InviteOptions) (Invitation, error)     { return Invitation{}, errNotYet }
func (n *Node) CancelInvitations() error                     { return nil }
func (n *Node) Join(context.Context, string, string) error   { return errNotYet }
func (n *Node) Sync(context.Context, string) (Result, error) { return Result{}, errNotYet }
func (n *Node) Status() Status                               { return Status{} }
func (n *Node) Changed() <-chan struct{}                     { return nil }
func (n *Node) Shared(*store.Entry) bool                     { return false }
func (n *Node) Stands(*store.Entry) bool                     { return true }
func (n *Node) Team() []Member                               { return nil }
func (n *Node) Rename(store.StationID, string) error         { return errNotYet }
