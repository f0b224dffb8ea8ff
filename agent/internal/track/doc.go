// Package track follows a route with a differential drive.
package track
