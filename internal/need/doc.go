// Package need gives tests what a machine with only Go may lack. A test that
// cannot have it is skipped with the reason, except under CI=true, where every
// test must run and so it fails. It also gives tests ports of their own.
package need
