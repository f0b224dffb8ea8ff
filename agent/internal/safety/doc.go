// Package safety is the last word on what a differential drive may do. It depends on
// neither the solver nor the broker: whatever they ask for, the robot stays able to stop.
package safety
