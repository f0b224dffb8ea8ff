// Package fleet describes a fleet as plain data: its site, its robots and
// their rules, the visitors they may meet, and a scenario to simulate.
//
// A [Config] is all that robots and services may know. It is stored as JSON in
// event logs, so its field names are permanent. A [Simulation] is known to the
// simulator alone. Units are metres, seconds and radians; x is right, y is up.
//
// Package fleetfile reads a [Fleet] from YAML, and [Decode] reads a Config from
// a log. Both end in the checks of this package, so the code that follows may
// rely on every name being declared and every number being finite and in range.
package fleet
