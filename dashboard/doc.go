// Package dashboard shows a fleet in a browser: running, through [Live], or from a log,
// through [Recording]. Both serve the same embedded page over the same HTTP API, which
// docs/dashboard.md describes.
//
// Programs place and follow orders through the routes that docs/orders.md describes.
//
// Nothing is pushed to the page. A page asks for a frame, the whole fleet at one moment, when it is
// ready for another. So a slow browser gets fewer frames, never older ones, and nothing
// queues up behind it.
package dashboard
