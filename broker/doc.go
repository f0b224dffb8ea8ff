// Package broker connects a participant to the fleet's NATS server: plain messages,
// questions to the context service, and the JetStream streams that make up the log.
//
// It undoes the client's defaults that would betray a robot: nothing is buffered while
// the link is down, the client never gives up, and a dead link is noticed in seconds.
package broker
