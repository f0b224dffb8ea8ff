package examples

import _ "embed" // for the file below

// Starter is the fleet file that `hedge init` writes.
//
//go:embed starter.yaml
var Starter []byte
