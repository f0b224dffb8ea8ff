package embedded

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"syscall"
)

// logger is the NATS server's. Only there does it report that it cannot start, or cannot write.
type logger struct {
	log      *slog.Logger
	fatal    chan error
	diskFull context.Context
	fill     func()
}

func newLogger(log *slog.Logger) *logger {
	l := &logger{log: log, fatal: make(chan error, 1)}
	l.diskFull, l.fill = context.WithCancel(context.Background())
	return l
}

func (l *logger) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- errors.New(l.note(format, args)):
	default:
	}
}

func (l *logger) Errorf(format string, args ...any) { l.log.Error(l.note(format, args)) }
func (*logger) Noticef(string, ...any)              {}
func (*logger) Debugf(string, ...any)               {}
func (*logger) Tracef(string, ...any)               {}

func (l *logger) Warnf(format string, args ...any) {
	if !strings.HasPrefix(format, "Plaintext passwords") { // the user of an open server has none
		l.log.Warn(l.note(format, args))
	}
}

func (l *logger) note(format string, args []any) string {
	// The text is no guide, as it may quote a client.
	for _, arg := range args {
		if err, ok := arg.(error); ok && errors.Is(err, syscall.ENOSPC) {
			l.fill()
		}
	}
	if strings.HasPrefix(format, "JetStream out of") {
		l.fill()
	}
	return fmt.Sprintf(format, args...)
}
