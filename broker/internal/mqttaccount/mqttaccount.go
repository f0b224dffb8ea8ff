// Package mqttaccount describes the NATS account of MQTT clients, which is the same with and
// without keys. Nothing passes between it and the log's account.
package mqttaccount

// Name is the account's.
const Name = "HEDGE_MQTT"

// Storage bounds its sessions and retained messages, so that no vehicle can fill the log's disk.
const Storage = "{max_file: 256MB, max_memory: 0}"
