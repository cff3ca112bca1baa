package route

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
)

// verdict is an error whose meaning for the document is certain, even past the point of no return.
type verdict struct {
	outcome Outcome
	reason  string
}

func (v *verdict) Error() string { return v.reason }

func later(format string, args ...any) error { return &verdict{Retry, fmt.Sprintf(format, args...)} }

func refuse(format string, args ...any) error { return &verdict{Refused, fmt.Sprintf(format, args...)} }

func doubt(format string, args ...any) error { return &verdict{Unknown, fmt.Sprintf(format, args...)} }

// refusedLogin leaves out the server's words, which may repeat the password.
func refusedLogin(kind Kind) error {
	return refuse("The %s did not accept the login. Check the user name and the password in the route's settings.", kind.farEnd())
}

func (s Sender) result(err error, committed bool) Result {
	var (
		v           *verdict
		certificate *tls.CertificateVerificationError
		notTLS      tls.RecordHeaderError
		r           Result
	)
	far := s.Settings.Kind.farEnd()
	switch {
	case errors.As(err, &v):
		r = Result{Outcome: v.outcome, Reason: v.reason}
	case committed:
		r = Result{Outcome: Unknown, Reason: fmt.Sprintf("The link to the %s broke at the moment of handing over, so it may or may not have gone. Ask the recipient before sending it again.", far)}
	case errors.As(err, &certificate):
		r = Result{Outcome: Refused, Reason: fmt.Sprintf("The %s's certificate is not trusted (%v). Check its address, or put its authority's certificate in the route's settings.", far, certificate.Err)}
	case errors.As(err, &notTLS):
		r = Result{Outcome: Refused, Reason: fmt.Sprintf("The %s does not speak TLS on that port. Check the port and the security in the route's settings.", far)}
	default:
		r = Result{Outcome: Retry, Reason: fmt.Sprintf("The %s %s.", far, trouble(err))}
	}
	r.Reason = s.Settings.printable(r.Reason)
	return r
}

// trouble words a network error without its port numbers, so that the same fault always reads the same.
func trouble(err error) string {
	var (
		name *net.DNSError
		op   *net.OpError
	)
	switch {
	case errors.As(err, &name):
		return "could not be found by its name"
	case errors.As(err, &op) && op.Op == "dial":
		return "did not answer"
	case errors.Is(err, os.ErrDeadlineExceeded):
		return "stopped answering"
	default:
		return "broke off, or gave an answer that could not be read"
	}
}
