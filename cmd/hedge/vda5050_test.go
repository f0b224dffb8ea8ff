package main

import (
	"os"
	"strings"
)

func readVehicles(r *reader) {
	const path = "deploy/vehicles/fleet.yaml"
	fleet, err := os.ReadFile("../../" + path)
	r.must(err)
	r.write(path, string(fleet))
	address := r.address()
	for i, line := range r.left {
		r.left[i] = strings.ReplaceAll(line, "127.0.0.1:1883", address)
	}
	r.expect("doctor", `(?s)tug1, on uagv/v2/example/0001.*at \(2.00, 1.50, 0.00\).*tug2, on vda5050/v3/example/0002.*factsheet: 0.63 by 0.63 m`)
	r.expect("send", "order 1 to goods-in is done")
}
