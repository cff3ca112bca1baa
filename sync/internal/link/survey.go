package link

import (
	"watchbook/store"
	"watchbook/sync/internal/reconcile"
	"watchbook/sync/internal/wire"
)

// turnBytes is where a long turn is cut into another frame.
const turnBytes = 32 << 10

// survey finds what the peer lacks. The dialler opens, and an empty turn ends it.
func (l *Link) survey() ([]store.Place, error) {
	s := reconcile.New(l.host.Ledger.Store, l.conn.Session)
	if l.Dialled {
		if err := l.sendTurn(s.Open()); err != nil {
			return nil, err
		}
	}
	for {
		reply, heard, err := l.hearTurn(s)
		if err == nil && heard {
			err = l.sendTurn(reply)
		}
		if err != nil {
			return nil, err
		}
		if len(reply) == 0 {
			return s.Lacking(), nil
		}
	}
}

func (l *Link) sendTurn(items []reconcile.Item) error {
	for {
		n := 0
		for size := 0; n < len(items) && size < turnBytes; n++ {
			size += len(items[n].Data) + 8
		}
		err := l.conn.Send(wire.Message{Turn: &wire.Turn{Items: items[:n], More: n < len(items)}})
		if items = items[n:]; err != nil || len(items) == 0 {
			return err
		}
	}
}

func (l *Link) hearTurn(s *reconcile.Survey) (reply []reconcile.Item, heard bool, err error) {
	for {
		m, err := l.conn.Receive()
		if err == nil {
			err = l.standing()
		}
		if err != nil {
			return nil, false, err
		}
		if m.Turn == nil {
			continue
		}
		for _, item := range m.Turn.Items {
			answer, err := s.Answer(item)
			if err != nil {
				return nil, false, err
			}
			reply, heard = append(reply, answer...), true
		}
		if !m.Turn.More {
			return reply, heard, nil
		}
	}
}
