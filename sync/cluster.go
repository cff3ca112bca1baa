package sync

import (
	"errors"
	"fmt"
	"math"

	"watchbook/sync/internal/backbone"
	"watchbook/sync/internal/link"
)

var errConnecting = errors.New("this hub has not yet reached its backbone, and confirms nothing until it has")

// BackboneOptions say how a hub reaches NATS.
type BackboneOptions struct {
	// URL names one server, or several with commas between. It may hold a user and password, or a token.
	URL string
	// Credentials is a NATS credentials file.
	Credentials string
	// CA, Certificate and Key are PEM files for TLS: the authority that signed
	// the servers' certificates, and this hub's own certificate and key.
	CA, Certificate, Key string
	// Replicas is for a stream that has to be made. It defaults to 3 in a NATS cluster, and otherwise to 1.
	Replicas int
}

// UseBackbone makes this station one hub of a cluster, until Close. It shares the
// journal through a JetStream stream, and confirms to stations only what the
// stream has acknowledged. Call it before Listen. A server that is down is no
// error: it is tried until it answers, and meanwhile Health and Status say so.
func (n *Node) UseBackbone(o BackboneOptions) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	if n.backbone.Load() != nil {
		return errors.New("this hub already has a backbone")
	}
	var cluster string // only one goroutine at a time reports a change
	hub := backbone.Hub{
		Ledger: n.ledger,
		Save:   func(c backbone.Cursor) error { return saveLocal(n.store, backboneName, c) },
		Changed: func(problem error) {
			if now := n.safety().Cluster; now != cluster {
				cluster = now
				n.log.Info("backbone", "in_touch", now != "")
				n.closeSpares()
			}
			n.setProblem(backboneProblem, problem)
			n.notify()
		},
	}
	if err := loadLocal(n.ledger, backboneName, &hub.Cursor); err != nil {
		return err
	}
	b, err := backbone.Connect(backbone.Options(o), hub)
	if err != nil {
		return fmt.Errorf("cannot use NATS with these settings: %w", err)
	}
	n.backbone.Store(b)
	n.mu.Lock()
	n.problems[backboneProblem] = errConnecting
	n.mu.Unlock()
	if !n.spawn(func() { b.Run(n.life); b.Close() }) {
		b.Close()
		return ErrClosed
	}
	return nil
}

// safety is all that is on the disk, unless there is a backbone to wait for.
func (n *Node) safety() link.Safety {
	b := n.backbone.Load()
	if b == nil {
		return link.Safety{Through: math.MaxUint64}
	}
	s := b.State()
	return link.Safety{Through: s.Published, Cluster: s.Cluster, Changed: s.Changed}
}
