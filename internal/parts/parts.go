package parts

import (
	"crypto/rand"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

// Header lets an answer of any size travel in parts, each small enough not to hold up a slow
// link. A question with "NAME OFFSET LENGTH" in it asks for those bytes of the gzipped answer with
// that name, or for the start of a new one if the service has no such answer. The reply carries
// "NAME OFFSET TOTAL". A question without the header is answered with plain JSON in one message.
const Header = "Hedge-Part"

const (
	smallestPart = 32 << 10 // It takes a quarter of a second at 1 Mbit/s.
	largestPart  = 1 << 20
	quickPart    = 125 * time.Millisecond // The next part may be twice the size of one that came this soon.
	firstRetry   = 500 * time.Millisecond
	lastRetry    = 8 * time.Second
)

// Answer is an answer that is ready to be sent in parts.
type Answer struct {
	name   string
	packed []byte
}

// NewAnswer packs an answer's JSON.
func NewAnswer(text []byte) *Answer { return &Answer{rand.Text(), Pack(text)} }

// partAsked reads a question's header.
func partAsked(question *nats.Msg) (name string, offset, length int) {
	_, _ = fmt.Sscan(question.Header.Get(Header), &name, &offset, &length) // What is missing stays zero.
	return name, offset, min(max(length, smallestPart), largestPart)
}

// Continues reports whether a question asks for more of this answer.
func (a *Answer) Continues(question *nats.Msg) bool {
	name, offset, _ := partAsked(question)
	return name == a.name && offset >= 0 && offset < len(a.packed)
}

// Reply sends the part that a question asks for, and reports whether more parts follow that one.
func (a *Answer) Reply(question *nats.Msg) (more bool, err error) {
	_, offset, length := partAsked(question)
	if !a.Continues(question) {
		offset = 0
	}
	end := min(offset+length, len(a.packed))
	header := nats.Header{Header: {fmt.Sprint(a.name, " ", offset, " ", len(a.packed))}}
	return end < len(a.packed), question.RespondMsg(&nats.Msg{Header: header, Data: a.packed[offset:end]})
}

// Download gathers an answer part by part, without blocking. It backs off while it gets no reply,
// and asks for larger parts while they come quickly. The zero value is ready for use.
type Download struct {
	name   string
	packed []byte
	length int

	firstAsked, lastAsked time.Time // For the part that is awaited.
	retry                 time.Duration
}

// Question returns the message to send now, or nil while an earlier one may still be answered.
func (d *Download) Question(subject, reply string, now time.Time) *nats.Msg {
	switch d.retry = max(d.retry, firstRetry); {
	case d.firstAsked.IsZero() && now.Sub(d.lastAsked) >= firstRetry:
		d.firstAsked = now
	case now.Sub(d.lastAsked) >= d.retry:
		d.retry = min(2*d.retry, lastRetry)
	default:
		return nil
	}
	d.lastAsked, d.length = now, max(d.length, smallestPart)
	name := d.name
	if name == "" {
		name = "new"
	}
	return &nats.Msg{Subject: subject, Reply: reply, Header: nats.Header{Header: {fmt.Sprint(name, " ", len(d.packed), " ", d.length)}}}
}

// Take takes in a reply. It returns the answer's JSON once that is whole, and nil before.
func (d *Download) Take(reply *nats.Msg, now time.Time) ([]byte, error) {
	header := reply.Header.Get(Header)
	if header == "" { // It is a whole answer from an older service, or the server's word that there is no service.
		d.firstAsked, d.retry = time.Time{}, 0
		if len(reply.Data) == 0 {
			return nil, nil
		}
		return reply.Data, nil
	}
	var name string
	var offset, total int
	if _, err := fmt.Sscan(header, &name, &offset, &total); err != nil {
		return nil, fmt.Errorf("an answer's header: %w", err)
	}
	if name != d.name && offset == 0 {
		d.name, d.packed = name, nil
	}
	if name != d.name || offset != len(d.packed) {
		return nil, nil // It answers a question that was asked twice.
	}
	if took := now.Sub(d.firstAsked); !d.firstAsked.IsZero() {
		if d.retry = min(2*took, lastRetry); took <= quickPart {
			d.length = min(2*d.length, largestPart)
		} else if took > 4*quickPart {
			d.length /= 2
		}
	}
	if d.packed, d.firstAsked = append(d.packed, reply.Data...), (time.Time{}); len(d.packed) < total {
		d.lastAsked = time.Time{}
		return nil, nil
	}
	packed := d.packed
	d.name, d.packed = "", nil
	return Unpack(packed)
}
