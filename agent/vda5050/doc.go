// Package vda5050 is a master control for the vehicles of a fleet that speak VDA 5050 over MQTT.
// [Run] speaks for each of them as its agent would, and [Examine] says what one sends.
//
// It is the shell round a pure core, and is kept apart so that an agent links no MQTT client.
package vda5050
