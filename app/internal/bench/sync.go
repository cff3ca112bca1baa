//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"watchbook/app"
	"watchbook/forms"
)

const announcedAddress = `address=(127\.0\.0\.1:\d+)`

var pouchPackages = []string{"pouchdb@9.0.0", "express-pouchdb@4.2.0"}

// meter passes connections on to a server, and counts their bytes both ways.
type meter struct {
	net.Listener
	bytes atomic.Int64
}

func newMeter(server string) (*meter, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	m := &meter{Listener: listener}
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", server)
			if err != nil {
				near.Close()
				continue
			}
			go m.pass(near, far)
			go m.pass(far, near)
		}
	}()
	return m, nil
}

func (m *meter) pass(to, from net.Conn) {
	defer to.Close()
	_, _ = io.Copy(to, io.TeeReader(from, m)) // either end may hang up
}

func (m *meter) Write(data []byte) (int, error) {
	m.bytes.Add(int64(len(data)))
	return len(data), nil
}

// megabytes is the count since it was last asked for.
func (m *meter) megabytes() float64 { return float64(m.bytes.Swap(0)) / 1e6 }

// meteredServer starts a server behind a meter.
func (b *bench) meteredServer(program string, args ...string) (m *meter, stop func(), err error) {
	address, stopServer, err := b.server(announcedAddress, program, args...)
	if err != nil {
		return nil, nil, err
	}
	if m, err = newMeter(address); err != nil {
		stopServer()
		return nil, nil, err
	}
	return m, func() { m.Close(); stopServer() }, nil
}

// copyOf keeps one row's pairing and changes from the others.
func (b *bench) copyOf(records int, name string) (string, error) {
	dir, err := b.folder(records)
	if err == nil {
		_, err = b.output("cp", "-a", dir, b.path(name))
	}
	return b.path(name), err
}

func (b *bench) firstSync() ([]result, error) {
	script, records, err := b.installPouch()
	if err != nil {
		return nil, err
	}
	full, err := b.copyOf(usualRecords, "hub")
	if err != nil {
		return nil, err
	}
	hub, stop, err := b.meteredServer(b.cli, "--data", full, "serve", "--listen", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	defer stop()
	pouch, stop, err := b.meteredServer("node", script, "serve", b.path("pouch-gzip"), records, "gzip")
	if err != nil {
		return nil, err
	}
	defer stop()
	plain, stop, err := b.meteredServer("node", script, "serve", b.path("pouch-plain"), records, "plain")
	if err != nil {
		return nil, err
	}
	defer stop()
	const usualBatch, largeBatch = 100, 2000
	c, err := inTurns(b.turns, b.joining(full, hub), b.pulling(script, pouch, usualBatch), b.pulling(script, plain, usualBatch), b.pulling(script, pouch, largeBatch))
	if err != nil {
		return nil, err
	}
	return []result{
		{"First sync of 10,000 records", "PouchDB 9", "ms", c[0].ms, c[1].ms, target{timesLess: 3}},
		{"Its bytes", "PouchDB 9", "MB", c[0].size, c[1].size, target{timesLess: 2}},
		{"Its bytes", "PouchDB 9, with its server's gzip off", "MB", c[0].size, c[2].size, target{timesLess: 2}},
		{"Its time", "PouchDB 9, tuned to batches of 2,000", "ms", c[0].ms, c[3].ms, target{}},
	}, nil
}

// joining times the whole process, from no data folder to one that is closed.
func (b *bench) joining(full string, hub *meter) func() (cost, error) {
	return func() (c cost, err error) {
		empty := b.path("joined")
		defer os.RemoveAll(empty)
		code, err := b.output(b.cli, "--data", full, "invite")
		if err != nil {
			return c, err
		}
		start := time.Now()
		if _, err := b.output(b.cli, "--data", empty, "join", hub.Addr().String(), code); err != nil {
			return c, err
		}
		c = cost{since(start), hub.megabytes()}
		return c, withStation(empty, func(s *app.Station) error {
			verdict, err := s.Verify()
			if err == nil && (verdict.Entries < usualRecords || len(verdict.Faults) > 0) {
				err = fmt.Errorf("the station that joined is not whole: %+v", verdict)
			}
			return err
		})
	}
}

// pulling leaves out the time that Node takes to start.
func (b *bench) pulling(script string, server *meter, batch int) func() (cost, error) {
	return func() (c cost, err error) {
		empty := b.path("pouch-empty")
		defer os.RemoveAll(empty)
		out, err := b.output("node", script, "pull", empty, fmt.Sprintf("http://%s/records", server.Addr()), fmt.Sprint(batch))
		if err != nil {
			return c, err
		}
		var written int
		if _, err := fmt.Sscan(out, &written, &c.ms); err != nil || written != usualRecords {
			return c, fmt.Errorf("PouchDB did not copy every record: %s", out)
		}
		return cost{c.ms, server.megabytes()}, nil
	}
}

func (b *bench) installPouch() (script, records string, err error) {
	if _, err := b.output("npm", append([]string{"ls", "--prefix", b.cache}, pouchPackages...)...); err != nil {
		if _, err := b.output("npm", append([]string{"install", "--prefix", b.cache, "--ignore-scripts", "--no-audit", "--no-fund"}, pouchPackages...)...); err != nil {
			return "", "", err
		}
	}
	documents := make([]map[string]string, usualRecords)
	for n := range documents {
		documents[n] = answers(n)
		documents[n]["_id"] = fmt.Sprintf("record-%05d", n)
	}
	script, records = filepath.Join(b.cache, "pouch.js"), b.path("records.json")
	encoded, err := json.Marshal(documents)
	source, readErr := peers.ReadFile("peers/pouch.js")
	return script, records, errors.Join(err, readErr, os.WriteFile(script, source, 0o600), os.WriteFile(records, encoded, 0o600))
}

// changeAtScale times a new connection that finds one change between two full stations, and brings it over.
func (b *bench) changeAtScale() ([]result, error) {
	var works []func() (cost, error)
	for _, records := range []int{10 * usualRecords, usualRecords} {
		var pair [2]*app.Station
		dir, err := b.copyOf(records, fmt.Sprint("changing-", records))
		for i := 0; i < len(pair) && err == nil; i++ {
			if pair[i], err = app.Open(dir, app.Options{}); err == nil {
				defer pair[i].Close()
				dir += "-peer"
			}
		}
		if err != nil {
			return nil, err
		}
		work, err := b.changing(pair[0], pair[1])
		if err != nil {
			return nil, err
		}
		works = append(works, work)
	}
	c, err := inTurns(10*b.turns, works...)
	if err != nil {
		return nil, err
	}
	return []result{atScale("Syncing one change", c[0].ms, c[1].ms)}, nil
}

func (b *bench) changing(full, peer *app.Station) (func() (cost, error), error) {
	address, err := full.Serve("127.0.0.1:0")
	invitation, inviteErr := full.Invite(false)
	record, openErr := full.OpenIncident(app.Opening{Procedure: sampleForm, WithForm: true})
	if err := errors.Join(err, inviteErr, openErr); err != nil {
		return nil, err
	}
	n := 0
	return func() (c cost, err error) {
		n++
		if err := full.Set(record, func(inputs *forms.Inputs) error { return inputs.Assign("where", fmt.Sprint("gate ", n)) }); err != nil {
			return c, err
		}
		start := time.Now()
		exchanged, err := peer.Sync(b.ctx, address.String())
		if err == nil && exchanged.Received != 1 {
			err = fmt.Errorf("one change was made, and %d came", exchanged.Received)
		}
		return cost{ms: since(start)}, err
	}, peer.Join(b.ctx, address.String(), invitation.Code)
}
