// Package turns finds the regions in which robots take turns. Traffic grants those to only so many
// robots at a time, and an agent enters them only on a grant, so both must find the same.
package turns
