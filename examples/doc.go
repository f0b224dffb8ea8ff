// Package examples holds fleet files, and embeds the ones that the binary needs.
package examples
