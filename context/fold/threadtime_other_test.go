//go:build !linux

package fold_test

import "time"

// threadTime stands in for the calling thread's CPU time.
func threadTime() time.Duration { return time.Duration(time.Now().UnixNano()) }
