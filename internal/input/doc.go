// Package input is the one place where users' files become text and where
// faults in them become messages.
//
// Every reader in hedge takes its bytes from [ReadFile] or [ReadText], so that
// limits and encodings are handled alike, and reports a fault as an [Error],
// which the commands turn into exit code 2.
package input
