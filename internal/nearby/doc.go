// Package nearby finds the items that lie near a point.
package nearby
