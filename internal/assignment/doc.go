// Package assignment solves the linear assignment problem.
package assignment
