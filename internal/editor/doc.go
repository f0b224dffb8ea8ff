// Package editor is the server behind `hedge edit`, and begins fleet files on maps for `hedge init`.
//
// The draft is the fleet file's own text, held in memory and changed through package yamledit,
// so what is checked, simulated, applied and saved is always what the file would say. A draft
// may be at fault for a while. Each change gives it a new revision, and a request that was made
// for another revision is refused, so two pages cannot undo each other's work unseen.
//
// The page is edit.html in package web. Its API is private to it.
package editor
