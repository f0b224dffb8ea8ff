// Package yamledit changes values in a YAML text and leaves every other byte as it was:
// comments, order, quotes, anchors and line ends.
//
// A [Document] pairs what the text means, as package tree reads it, with where each value is
// written. An edit replaces a few stretches of the text. The result is then read again, and
// refused unless it means what the edit asked for, so a layout that this package
// misunderstands costs an error and never a damaged file.
//
// A value that is reached through an alias or a merge is changed where it is used, and its
// anchor is left alone. A value that bears an anchor is changed for all who share it.
package yamledit
