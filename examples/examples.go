package examples

import _ "embed" // for the files below

// Demo is the fleet that `hedge up` runs when it is given no file.
//
//go:embed demo.yaml
var Demo []byte

// Paper is the paper's robot experiment, for `hedge figures`.
//
//go:embed paper.yaml
var Paper []byte

// Highway is the paper's highway experiment, for `hedge figures`.
//
//go:embed highway.yaml
var Highway []byte

// Starter is the fleet file that `hedge init` writes.
//
//go:embed starter.yaml
var Starter []byte
