package sync

import (
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// cable is a loopback relay that can be cut, silenced or slowed, and counts what it carries.
type cable struct {
	listener net.Listener
	target   string
	// up and down count the bytes towards the target and back.
	up, down atomic.Int64
	// silent swallows everything. A connection that has lost bytes stays dead, with no reset.
	silent atomic.Bool
	// rate is in bytes a second.
	rate atomic.Int64
	// cutWhen is asked before any bytes are passed on.
	cutWhen atomic.Pointer[func() bool]

	mu    sync.Mutex
	conns []net.Conn
	cut   bool
}

func newCable(t testing.TB, target string) *cable {
	listener, err := net.Listen("tcp", loopback)
	check(t, err)
	c := &cable{listener: listener, target: target}
	t.Cleanup(func() {
		listener.Close()
		c.setCut(true)
	})
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			c.connect(conn)
		}
	}()
	return c
}

func (c *cable) address() string { return c.listener.Addr().String() }

func (c *cable) carried() int64 { return c.up.Load() + c.down.Load() }

func (c *cable) connect(near net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cut {
		near.Close()
		return
	}
	far, err := net.Dial("tcp", c.target)
	if err != nil {
		near.Close()
		return
	}
	c.conns = append(c.conns, near, far)
	dead := new(atomic.Bool)
	go c.carry(near, far, &c.up, dead)
	go c.carry(far, near, &c.down, dead)
}

func (c *cable) carry(from, to net.Conn, count *atomic.Int64, dead *atomic.Bool) {
	buffer := make([]byte, 1460)
	for {
		n, err := from.Read(buffer)
		if c.silent.Load() {
			dead.Store(true)
		}
		switch {
		case err != nil && !dead.Load():
			to.Close()
			return
		case err != nil:
			return
		case dead.Load():
			continue
		}
		if rate := c.rate.Load(); rate > 0 {
			time.Sleep(time.Duration(n) * time.Second / time.Duration(rate))
		}
		count.Add(int64(n))
		if when := c.cutWhen.Load(); when != nil && (*when)() {
			c.setCut(true)
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			from.Close()
			return
		}
	}
}

func (c *cable) cutAfter(bytes int64) {
	at := c.carried() + bytes
	when := func() bool { return c.carried() > at }
	c.cutWhen.Store(&when)
}

func (c *cable) setCut(cut bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cutWhen.Store(nil)
	if c.cut = cut; cut {
		for _, conn := range c.conns {
			conn.Close()
		}
		c.conns = nil
	}
}

// lead mends the cable, to a new target.
func (c *cable) lead(target string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.target, c.cut = target, false
}
