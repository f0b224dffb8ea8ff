// Package parts lets a text of any size travel over NATS: gzipped, and in parts that its asker
// fetches one by one. docs/events.md has the protocol.
package parts
