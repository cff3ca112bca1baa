package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	gosync "sync"
	"sync/atomic"

	"watchbook/store"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
)

// sending is the station's outbox, and the work that empties it.
type sending struct {
	// box is nil until Open has nearly finished.
	box atomic.Pointer[outbox.Outbox]
	// queuing makes Send's look for a second copy and its write one step.
	queuing gosync.Mutex

	// Each waiting job asks about its incident, so the last one read is kept.
	last atomic.Pointer[incidentAsOf]

	mu      gosync.Mutex
	stop    context.CancelFunc
	running gosync.WaitGroup
}

type incidentAsOf struct {
	*Incident
	asOf store.Arrival
}

// machineFolder is a place outside the data folder, which is not copied or restored with it. It is "" if there is none.
func machineFolder(name string) string {
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(cache, "watchbook", name)
}

func (s *Station) openSending() error {
	box, err := outbox.Open(s.store, outbox.Options{
		Folder: s.store.Dir(), Witness: machineFolder("outbox"),
		Compose: s.composeJob, Hold: s.holdJob, Stands: s.node.Stands,
		Now: s.options.Now, Random: s.options.Random, Log: s.options.Log,
	})
	s.sending.box.Store(box)
	forgetViewed()
	return err
}

func (s *Station) box() *outbox.Outbox { return s.sending.box.Load() }

// startSending lets waiting jobs go, in a process that stays running.
func (s *Station) startSending() {
	s.sending.mu.Lock()
	defer s.sending.mu.Unlock()
	if s.sending.stop != nil {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	s.sending.stop = stop
	changed := s.box().Changed()
	s.sending.running.Go(func() { s.box().Run(ctx) })
	s.sending.running.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-changed:
				changed = s.box().Changed()
				s.status.raise() // a job can become an alarm with nothing written
			}
		}
	})
}

func (s *sending) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stop != nil {
		s.stop()
	}
	s.running.Wait()
	return nil
}

// TryJobs tries each of this station's waiting jobs once, without waiting for
// its next turn, and asks the servers after those that they have. What came of
// it is in the jobs' states. After StayInTouch or Serve, jobs go without it.
func (s *Station) TryJobs(ctx context.Context) error { return s.box().RunOnce(ctx) }

// The keys of a job's data, which the whole team sees.
const (
	jobFormatKey = "format"
	jobRecordKey = "record"
	// jobRevisionKey has the name of the revision at the time of queuing, and jobDigestKey its digest.
	jobRevisionKey = "revision"
	jobDigestKey   = "digest"
	// jobPostsKey has the ids of the posts that it is for, one to a line.
	jobPostsKey = "posts"
	// jobEndKey says how the incident had ended when the job was queued.
	jobEndKey      = "end"
	jobBureauKey   = "bureau"
	jobPositionKey = "position"
	jobSheetKey    = "data-sheet"
	jobExerciseKey = "exercise"
	// jobReleaseKey has the class of release that jobApprovalKey answers.
	jobReleaseKey  = "release"
	jobApprovalKey = "approval"

	jobFormat = "1"
)

// cachedIncident reads an incident without its jobs, so the outbox can ask for it.
func (s *Station) cachedIncident(id IncidentID) (*Incident, error) {
	now := s.store.Last()
	if known := s.sending.last.Load(); known != nil && known.asOf == now && known.ID == id {
		return known.Incident, nil
	}
	in, err := s.readIncident(id, jobsIn{})
	if err == nil {
		s.sending.last.Store(&incidentAsOf{in, now})
	}
	return in, err
}

func (s *Station) subjectOf(j *outbox.Job) (*Incident, *Record, error) {
	if j.Data[jobFormatKey] != jobFormat {
		return nil, nil, errors.New("a newer Watchbook queued it: update this one")
	}
	in, err := s.cachedIncident(IncidentID{j.Scope})
	if err != nil {
		return nil, nil, err
	}
	if r := in.recordOf(j); r != nil {
		return in, r, nil
	}
	return nil, nil, errors.New("its record has not reached this station")
}

func (in *Incident) recordOf(j *outbox.Job) *Record {
	for _, r := range in.Records {
		if r.ID.String() == j.Data[jobRecordKey] {
			return r
		}
	}
	return nil
}

// end says how the incident is over, in the same words on every station, or is "".
func (in *Incident) end() string {
	const layout = "15:04:05 UTC on 2 Jan 2006"
	switch {
	case in.Ended():
		return "Its incident was stood down at " + in.Declared[0].At.UTC().Format(layout) + "."
	case !in.Closed.IsZero():
		return "Its incident was closed at " + in.Closed.UTC().Format(layout) + "."
	}
	return ""
}

func (s *Station) holdJob(j *outbox.Job) string {
	if _, known := s.signer(j.Station); !known && j.Route != ByHand {
		return "Its station is no longer of the team, and may or may not have sent it."
	}
	in, r, err := s.subjectOf(j)
	if err != nil {
		return "" // its pages cannot be made either, so it cannot go
	}
	switch end, then := in.end(), j.Data[jobEndKey]; {
	case r.State == Void:
		return "Its record was voided."
	case in.Exercise && j.Data[jobExerciseKey] != yes && j.Kind != route.Printer:
		return "Its incident is an exercise, and nobody confirmed that it may reach a real recipient."
	case r.Form.Notice && then != "" && end == "":
		return "It says that the incident is over, and the incident has started again."
	case !r.Form.Notice && end != then:
		return end
	}
	return ""
}

// newest is the revision that goes out, or nil.
func (r *Record) newest() *Revision {
	if v := r.Current(); v != nil {
		return v
	}
	return r.Latest()
}

func (s *Station) parcelOf(j *outbox.Job) (parcel, error) {
	_, r, err := s.subjectOf(j)
	if err != nil {
		return parcel{}, err
	}
	// An older revision must not go in place of one that is still on its way here.
	if _, err := r.Revision(j.Data[jobDigestKey]); err != nil {
		return parcel{}, fmt.Errorf("revision %s has not reached this station", j.Data[jobRevisionKey])
	}
	return parcel{
		record: r, revision: r.newest(), dataSheet: j.Data[jobSheetKey] == yes,
		bureau: j.Data[jobBureauKey] == yes, bureauFax: j.To.Address, position: j.Data[jobPositionKey], sender: j.History[0].Person,
	}, nil
}

func (s *Station) composeJob(j *outbox.Job) (route.Document, string, error) {
	p, err := s.parcelOf(j)
	if err != nil {
		return route.Document{}, "", err
	}
	if p.bureau {
		if p.position, p.password, err = s.bureauAccount(p.position); err != nil {
			return route.Document{}, "", fmt.Errorf("%w: %w", outbox.ErrNever, err)
		}
	}
	pages, err := s.parcelPages(p)
	if err != nil {
		return route.Document{}, "", fmt.Errorf("%w: %w", outbox.ErrNever, err)
	}
	doc := s.routeDocument(p.subject(), pages)
	doc.Text = s.revisionText(p.record, p.revision)
	return doc, p.revision.Name, nil
}

// DefaultMaxAge is how long a job may wait before it is held, unless its Plan says otherwise.
const DefaultMaxAge = outbox.DefaultMaxAge
