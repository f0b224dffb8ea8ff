// Package vda reads and writes the messages of VDA 5050, versions 2.0, 2.1 and 3.0, as far as
// hedge uses them. Its types have the names of 2.0, and a [Codec] translates. It does no I/O.
package vda
