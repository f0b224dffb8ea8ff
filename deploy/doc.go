// Package deploy holds the files that put a fleet on real machines, and the test of those
// and of the root's compose file. That test builds images and starts containers, so it
// runs only when asked for:
//
//	go test -tags compose ./deploy
package deploy
