// Package embedded runs a NATS server with JetStream inside the process, alone or as one of
// a cluster.
//
// It syncs each event to disk before acknowledging it, holds its folder against a second
// server, and listens beyond loopback only with TLS and credentials.
package embedded
