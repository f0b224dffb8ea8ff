// Package lanes is how a car sees a straight road: which propositions about the traffic
// hold, where the others will be, and how it would drive to a lane among them.
package lanes
