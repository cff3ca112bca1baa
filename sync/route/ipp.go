package route

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/OpenPrinting/goipp"
)

// ipp prints and faxes. Its point of no return is the first request that carries a document.
type ipp struct{ Sender }

// The values of job-state and of transmission-status.
const (
	jobHeld      = 4
	jobStopped   = 6
	jobCancelled = 7
	jobAborted   = 8
	jobCompleted = 9
)

func (p ipp) ask(ctx context.Context) (d device, format string, err error) {
	answer, err := p.call(ctx, ippCall{op: goipp.OpGetPrinterAttributes, operation: goipp.Attributes{
		attribute("requested-attributes", goipp.TagKeyword, deviceAttributes...),
	}})
	if err != nil {
		return d, "", err
	}
	d = device{answer.Printer}
	switch {
	case p.Settings.Kind == FaxOut && !d.lists("ipp-features-supported", "faxout"):
		// It would print the page, and call the job completed.
		return d, "", refuse("That address is a printer and not a fax. A fax's address usually ends in /ipp/faxout.")
	case d.lists("printer-is-accepting-jobs", "false"):
		return d, "", later("The %s is not accepting jobs.", p.Settings.Kind.farEnd())
	}
	format, err = d.format()
	return d, format, err
}

func (p ipp) test(ctx context.Context) (string, error) {
	d, format, err := p.ask(ctx)
	if err != nil {
		return "", err
	}
	found := fmt.Sprintf("The %s (%s) accepts jobs, and will be sent %s.", p.Settings.Kind.farEnd(), cmp.Or(text(d.attrs, "printer-make-and-model"), "no model given"), format)
	if reasons := strings.Join(texts(d.attrs, "printer-state-reasons"), ", "); reasons != "" && reasons != "none" {
		found += " It reports: " + reasons + "."
	}
	if p.Settings.Password != "" {
		found += " It may not check the login until it is sent a job."
	}
	return found, nil
}

func (p ipp) send(ctx context.Context, to Recipient, doc Document, commit func() error) (string, error) {
	d, format, err := p.ask(ctx)
	if err != nil {
		return "", err
	}
	files, err := d.files(format, doc)
	if err != nil {
		return "", err
	}
	// The id goes first, since servers shorten names and Poll looks for it.
	name := attribute("job-name", goipp.TagName, oneLine(doc.ID+" "+doc.Title, 120))
	typed := attribute("document-format", goipp.TagMimeType, format)
	switch {
	case p.Settings.Kind == Printer:
		return p.printEach(ctx, goipp.Attributes{name, typed}, files, commit)
	case len(files) > 1 && !d.lists("multiple-document-jobs-supported", "true"):
		return "", refuse("This fax takes only one JPEG page a call, and the document has %d. Use another route.", len(files))
	}
	job, err := p.create(ctx, name, to)
	if err != nil {
		return "", err
	}
	for i, file := range files {
		last := goipp.MakeAttribute("last-document", goipp.TagBoolean, goipp.Boolean(i == len(files)-1))
		_, err := p.call(ctx, ippCall{op: goipp.OpSendDocument, operation: goipp.Attributes{jobID(job), typed, last}, document: file, commit: commit})
		if err != nil {
			if outcome := p.result(err, true).Outcome; i == 0 && outcome != Unknown {
				p.cancel(ctx, job)
			}
			return "", partly(err, i, len(files))
		}
	}
	return strconv.Itoa(int(job)), nil
}

// partly keeps a refusal of a later page from passing as "nothing was sent".
func partly(err error, sent, pages int) error {
	if sent == 0 {
		return err
	}
	return doubt("It broke off after %d of %d pages. See what arrived before sending it again.", sent, pages)
}

// printEach prints each file as a job of its own.
func (p ipp) printEach(ctx context.Context, operation goipp.Attributes, files [][]byte, commit func() error) (string, error) {
	var jobs []string
	for i, file := range files {
		call := ippCall{op: goipp.OpPrintJob, operation: operation, document: file, commit: commit}
		answer, err := p.call(ctx, call)
		// A small printer is busy until the page before has come out.
		for tries := 0; i > 0 && tries < 60 && answer != nil && goipp.Status(answer.Code) == goipp.StatusErrorBusy; tries++ {
			select {
			case <-ctx.Done():
			case <-time.After(time.Second):
			}
			answer, err = p.call(ctx, call)
		}
		if err != nil {
			return "", partly(err, i, len(files))
		}
		jobs = append(jobs, strconv.Itoa(int(integer(answer.Job, "job-id"))))
	}
	return strings.Join(jobs, ","), nil
}

// create opens a fax job that has no document yet, and so can send nothing.
func (p ipp) create(ctx context.Context, name goipp.Attribute, to Recipient) (int32, error) {
	call := ippCall{op: goipp.OpCreateJob, operation: goipp.Attributes{name}}
	call.job.Add(goipp.MakeAttrCollection("destination-uris", attribute("destination-uri", goipp.TagURI, "tel:"+to.Address)))
	answer, err := p.call(ctx, call)
	if err != nil {
		return 0, err
	}
	job := integer(answer.Job, "job-id")
	switch {
	case job <= 0:
		return 0, refuse("The fax server gave the job no number. Use another route.")
	case len(values(answer.Unsupported, "destination-uris")) > 0:
		p.cancel(ctx, job)
		return 0, refuse("The fax server will not dial %s. Check the number.", to.Address)
	}
	return job, nil
}

// cancel tidies away an empty job. If it fails, the server drops the job in time.
func (p ipp) cancel(ctx context.Context, job int32) {
	_, _ = p.call(ctx, ippCall{op: goipp.OpCancelJob, operation: goipp.Attributes{jobID(job)}})
}

// poll gives Delivered only when every job of the reference was.
func (p ipp) poll(ctx context.Context, id, reference string) (result Result, err error) {
	for job := range strings.SplitSeq(reference, ",") {
		n, err := strconv.ParseInt(job, 10, 32)
		if err != nil {
			return forgotten(job), nil
		}
		answer, err := p.call(ctx, ippCall{op: goipp.OpGetJobAttributes, operation: goipp.Attributes{
			jobID(int32(n)),
			attribute("requested-attributes", goipp.TagKeyword, "job-name", "job-state", "job-state-reasons", "job-state-message", "destination-statuses"),
		}})
		switch {
		case answer != nil && (goipp.Status(answer.Code) == goipp.StatusErrorNotFound || goipp.Status(answer.Code) == goipp.StatusErrorGone):
			return forgotten(job), nil
		case err != nil:
			return Result{}, err
		}
		if tag, _, _ := strings.Cut(text(answer.Job, "job-name"), " "); tag != id {
			return forgotten(job), nil
		}
		if result = p.fate(answer.Job); result.Outcome != Delivered {
			break
		}
	}
	return result, nil
}

func (p ipp) fate(job goipp.Attributes) Result {
	state, reasons := integer(job, "job-state"), texts(job, "job-state-reasons")
	// A fax job can be "completed" when its call was not.
	for _, v := range values(job, "destination-statuses") {
		if destination, ok := v.(goipp.Collection); ok && state == jobCompleted {
			state = cmp.Or(integer(goipp.Attributes(destination), "transmission-status"), state)
		}
	}
	far, said := p.Settings.Kind.farEnd(), cmp.Or(text(job, "job-state-message"), strings.Join(reasons, ", "), "no reason given")
	faulty := slices.ContainsFunc(reasons, func(r string) bool {
		return strings.HasSuffix(r, "completed-with-errors") || r == "destination-uri-failed"
	})
	switch {
	case state == jobCancelled:
		return Result{Outcome: Failed, Reason: fmt.Sprintf("The job was cancelled at the %s (%s).", far, said)}
	case state == jobAborted || state == jobCompleted && faulty:
		return Result{Outcome: Failed, Reason: fmt.Sprintf("The %s gave up (%s).", far, said)}
	case state == jobCompleted && slices.Contains(reasons, "queued-in-device"):
		return Result{Outcome: Unknown, Reason: fmt.Sprintf("The %s passed the job to a device that does not report. See whether it came out.", far)}
	case state == jobCompleted:
		return Result{Outcome: Delivered, Reason: fmt.Sprintf("The %s reports that the job is complete.", far)}
	case state == jobHeld || state == jobStopped:
		return Result{Outcome: HandedOver, Reason: fmt.Sprintf("The job is held up at the %s (%s).", far, said)}
	}
	return Result{Outcome: HandedOver}
}
