// Command hedge-agent drives one TurtleBot4 as part of a fleet.
package main
