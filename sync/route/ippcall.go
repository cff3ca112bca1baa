package route

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"

	"github.com/OpenPrinting/goipp"
)

// ippCall is one request to an IPP server.
type ippCall struct {
	op             goipp.Op
	operation, job goipp.Attributes
	document       []byte
	// commit is called once the server is reached, before the first byte: a printer may print as it reads.
	commit func() error
}

func attribute(name string, tag goipp.Tag, values ...string) goipp.Attribute {
	a := goipp.Attribute{Name: name}
	for _, value := range values {
		a.Values.Add(tag, goipp.String(value))
	}
	return a
}

func jobID(id int32) goipp.Attribute {
	return goipp.MakeAttribute("job-id", goipp.TagInteger, goipp.Integer(id))
}

func values(attrs goipp.Attributes, name string) (found []goipp.Value) {
	for _, a := range attrs {
		if a.Name == name {
			for _, v := range a.Values {
				found = append(found, v.V)
			}
		}
	}
	return found
}

func texts(attrs goipp.Attributes, name string) (found []string) {
	for _, v := range values(attrs, name) {
		if withLanguage, ok := v.(goipp.TextWithLang); ok {
			v = goipp.String(withLanguage.Text)
		}
		found = append(found, v.String())
	}
	return found
}

func text(attrs goipp.Attributes, name string) string { return cmp.Or(texts(attrs, name)...) }

func integer(attrs goipp.Attributes, name string) int32 {
	for _, v := range values(attrs, name) {
		if n, ok := v.(goipp.Integer); ok {
			return int32(n)
		}
	}
	return 0
}

func (p ipp) request(at endpoint, call ippCall) (*http.Request, error) {
	// Every server takes version 1.1, but FaxOut is defined on 2.0.
	version := goipp.MakeVersion(1, 1)
	if p.Settings.Kind == FaxOut {
		version = goipp.MakeVersion(2, 0)
	}
	m := goipp.NewRequest(version, call.op, 1)
	m.Job = call.job
	m.Operation = slices.Concat(goipp.Attributes{
		attribute("attributes-charset", goipp.TagCharset, "utf-8"),
		attribute("attributes-natural-language", goipp.TagLanguage, "en"),
		attribute("printer-uri", goipp.TagURI, p.Settings.Server),
	}, call.operation)
	// The target's attributes, job-id among them, come before the user's name.
	target := 3
	if len(call.operation) > 0 && call.operation[0].Name == "job-id" {
		target++
	}
	m.Operation = slices.Insert(m.Operation, target, attribute("requesting-user-name", goipp.TagName, p.Settings.user()))
	head, err := m.EncodeBytes()
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequest(http.MethodPost, "http://"+at.address()+at.path, bytes.NewReader(append(head, call.document...)))
	if err != nil {
		return nil, err
	}
	request.Close = true
	request.Header.Set("Content-Type", goipp.ContentType)
	if p.Settings.Password != "" {
		request.SetBasicAuth(p.Settings.User, string(p.Settings.Password))
	}
	return request, nil
}

// call uses a connection of its own, so that no request is repeated, redirected
// or proxied unseen. With an IPP error it gives the answer too.
func (p ipp) call(ctx context.Context, call ippCall) (*goipp.Message, error) {
	at, _ := p.Settings.endpoint()
	request, err := p.request(at, call)
	if err != nil {
		return nil, refuse("The request could not be made: %v.", err)
	}
	l, conn, err := p.connect(ctx, at)
	if err != nil {
		return nil, err
	}
	defer l.Close()
	if call.commit != nil {
		if err := call.commit(); err != nil {
			return nil, err
		}
	}
	// A server that refuses may hang up before it has read it all, and its answer still counts.
	unsent := request.Write(conn)
	reader := bufio.NewReader(conn)
	response, err := http.ReadResponse(reader, request)
	for err == nil && response.StatusCode/100 == 1 {
		response, err = http.ReadResponse(reader, request)
	}
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, p.httpFailure(response, call.commit != nil)
	}
	body, err := io.ReadAll(response.Body)
	answer := new(goipp.Message)
	if err := errors.Join(err, answer.DecodeBytesEx(body, goipp.DecoderOptions{EnableWorkarounds: true})); err != nil {
		return nil, err
	}
	return answer, cmp.Or(p.ippFailure(answer, call.commit != nil), unsent)
}

func (p ipp) httpFailure(response *http.Response, committed bool) error {
	far := p.Settings.Kind.farEnd()
	switch code := response.StatusCode; {
	case code == http.StatusUnauthorized || code == http.StatusForbidden:
		return refusedLogin(p.Settings.Kind)
	case code == http.StatusUpgradeRequired:
		return refuse("The %s insists on encryption. Start its address with ipps:// in the route's settings.", far)
	case code/100 == 4 && code != http.StatusRequestTimeout && code != http.StatusTooManyRequests:
		return refuse("The %s refused it (HTTP %s). Check its address in the route's settings.", far, response.Status)
	case committed:
		return doubt("The %s answered with a fault (HTTP %s) after it had the document. Ask the recipient before sending it again.", far, response.Status)
	case code/100 == 3:
		return refuse("The %s points to another address (HTTP %s). Check its address in the route's settings.", far, response.Status)
	}
	return later("The %s cannot take it just now (HTTP %s).", far, response.Status)
}

func (p ipp) ippFailure(answer *goipp.Message, committed bool) error {
	status, far := goipp.Status(answer.Code), p.Settings.Kind.farEnd()
	said := cmp.Or(text(answer.Operation, "status-message"), status.String())
	busy := status == goipp.StatusErrorBusy || status == goipp.StatusErrorNotAcceptingJobs || status == goipp.StatusErrorServiceUnavailable
	switch {
	case status < 0x0100:
		return nil
	case status>>8 == 4 || status == goipp.StatusErrorOperationNotSupported || status == goipp.StatusErrorVersionNotSupported:
		return refuse("The %s refused it (%s). Check the route's settings.", far, said)
	case committed && !busy:
		return doubt("The %s answered with a fault (%s) after it had the document. Ask the recipient before sending it again.", far, said)
	}
	return later("The %s cannot take it just now (%s).", far, said)
}
