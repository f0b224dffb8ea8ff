// Command release builds hedge's release archives. Run it at the root of a checkout:
//
//	go run ./internal/release v1.2.3
//
// It writes an archive for each target, and their checksums: see docs/install.md.
package main
