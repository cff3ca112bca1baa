package ui

import (
	"context"
	"sync"
	"sync/atomic"
)

// A job runs off the window's thread, and returns what is then to be done on it, or nil.
type job func() (then func())

// worker keeps the disk, the network and the drawing of pages off the window's thread.
// It is the only way back onto that thread.
type worker struct {
	post   func(func())
	ctx    context.Context
	cancel context.CancelFunc
	// unfinished counts the jobs whose then has not run.
	unfinished atomic.Int32
	running    sync.WaitGroup

	mu    sync.Mutex
	queue []job
	busy  bool
}

func newWorker(post func(func())) *worker {
	k := &worker{post: post}
	k.ctx, k.cancel = context.WithCancel(context.Background())
	return k
}

// inOrder runs a short job after those before it, so that taps are saved as they were made.
func (k *worker) inOrder(j job) {
	k.unfinished.Add(1)
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.queue = append(k.queue, j); !k.busy {
		k.busy = true
		k.running.Go(k.drain)
	}
}

func (k *worker) drain() {
	for {
		k.mu.Lock()
		if k.busy = len(k.queue) > 0; !k.busy {
			k.mu.Unlock()
			return
		}
		j := k.queue[0]
		k.queue = k.queue[1:]
		k.mu.Unlock()
		k.finish(j())
	}
}

// aside runs a slow job, which must hold up no save.
func (k *worker) aside(j job) {
	k.unfinished.Add(1)
	k.running.Go(func() { k.finish(j()) })
}

func (k *worker) finish(then func()) {
	k.onThread(func() {
		defer k.unfinished.Add(-1)
		if then != nil {
			then()
		}
	})
}

// onThread does nothing once the window is closing, when Fyne would run f on the wrong thread.
func (k *worker) onThread(f func()) {
	if k.ctx.Err() == nil {
		k.post(func() {
			if k.ctx.Err() == nil {
				f()
			}
		})
	}
}

// stop waits for the jobs already given, so that the last tap before quitting is saved.
func (k *worker) stop() {
	k.cancel()
	k.running.Wait()
}
