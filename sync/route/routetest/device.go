package routetest

import (
	"bytes"
	"crypto/tls"
	"io"
	"log"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/OpenPrinting/goipp"

	"watchbook/sync/route"
)

// Device starts a stand-in for a small IPP printer or, for route.FaxOut, a fax.
// It wants TLS and a login, takes one document a job in the given media types,
// and completes each job at once. A call to a number that ends in 99 fails.
func Device(t testing.TB, kind route.Kind, formats ...string) *Server {
	t.Helper()
	listener := listen(t, "127.0.0.1:0")
	s := relayTo(t, listener.Addr().String())
	config, ca := certificate(t)
	s.Settings = route.Settings{Name: "Device", Kind: kind, Server: "ipps://" + s.address + "/ipp/device", User: user, Password: password, CA: ca}
	server := &http.Server{Handler: &device{server: s, fax: kind == route.FaxOut, formats: formats}, ErrorLog: log.New(io.Discard, "", 0)}
	go func() { _ = server.Serve(tls.NewListener(listener, config)) }()
	t.Cleanup(func() { _ = server.Close() })
	return s
}

type device struct {
	server  *Server
	fax     bool
	formats []string

	mu   sync.Mutex
	jobs []*deviceJob
}

type deviceJob struct {
	name, to string
	state    goipp.Integer
}

const (
	statePending   goipp.Integer = 3
	stateAborted   goipp.Integer = 8
	stateCompleted goipp.Integer = 9
)

func (d *device) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	rest := bytes.NewBuffer(body)
	var request goipp.Message
	if err != nil || request.Decode(rest) != nil {
		panic(http.ErrAbortHandler)
	}
	if name, given, _ := r.BasicAuth(); name != user || given != password {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	answer := goipp.NewResponse(request.Version, goipp.StatusOk, request.RequestID)
	answer.Operation = request.Operation[:2]
	answer.Code = goipp.Code(d.act(&request, rest.Bytes(), answer))
	w.Header().Set("Content-Type", goipp.ContentType)
	_ = answer.Encode(w)
}

func first[T goipp.Value](attrs goipp.Attributes, name string) (value T) {
	for _, a := range attrs {
		if a.Name == name {
			value, _ = a.Values[0].V.(T)
		}
	}
	return value
}

func (d *device) act(request *goipp.Message, document []byte, answer *goipp.Message) goipp.Status {
	d.mu.Lock()
	defer d.mu.Unlock()
	op, id := goipp.Op(request.Code), first[goipp.Integer](request.Operation, "job-id")
	switch {
	case op == goipp.OpGetPrinterAttributes:
		answer.Printer = d.attributes()
		return goipp.StatusOk
	case op == goipp.OpPrintJob && d.fax:
		return goipp.StatusErrorOperationNotSupported
	case op == goipp.OpPrintJob || op == goipp.OpCreateJob:
		to := first[goipp.String](goipp.Attributes(first[goipp.Collection](request.Job, "destination-uris")), "destination-uri")
		d.jobs = append(d.jobs, &deviceJob{string(first[goipp.String](request.Operation, "job-name")), strings.TrimPrefix(string(to), "tel:"), statePending})
		id = goipp.Integer(len(d.jobs))
	case id < 1 || int(id) > len(d.jobs):
		return goipp.StatusErrorNotFound
	}
	job := d.jobs[id-1]
	if len(document) > 0 {
		d.server.take(Delivery{To: job.to, Document: document})
		job.state = stateCompleted
	}
	answer.Job = goipp.Attributes{
		goipp.MakeAttribute("job-id", goipp.TagInteger, id),
		goipp.MakeAttribute("job-name", goipp.TagName, goipp.String(job.name)),
		goipp.MakeAttribute("job-state", goipp.TagEnum, job.state),
	}
	if strings.HasSuffix(job.to, "99") {
		answer.Job.Add(goipp.MakeAttrCollection("destination-statuses", goipp.MakeAttribute("transmission-status", goipp.TagEnum, stateAborted)))
	}
	return goipp.StatusOk
}

func (d *device) attributes() goipp.Attributes {
	formats := goipp.MakeAttribute("document-format-supported", goipp.TagMimeType, goipp.String("application/octet-stream"))
	for _, format := range d.formats {
		formats.Values.Add(goipp.TagMimeType, goipp.String(format))
	}
	dpi := func(n int) goipp.Value { return goipp.Resolution{Xres: n, Yres: n, Units: goipp.UnitsDpi} }
	attrs := goipp.Attributes{
		formats,
		goipp.MakeAttribute("pwg-raster-document-type-supported", goipp.TagKeyword, goipp.String("black_1")),
		goipp.MakeAttr("pwg-raster-document-resolution-supported", goipp.TagResolution, dpi(600), dpi(100), dpi(200)),
	}
	if d.fax {
		attrs.Add(goipp.MakeAttribute("ipp-features-supported", goipp.TagKeyword, goipp.String("faxout")))
	}
	return attrs
}
