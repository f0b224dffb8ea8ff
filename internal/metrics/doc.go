// Package metrics gives a long-running part its two HTTP endpoints: /metrics, for
// Prometheus, and /healthz, which answers 200 while the part does its job and 503, with
// the reason, while it does not.
//
// Embed [Flags] in the command, fill a [Set], and call [Flags.Serve].
package metrics
