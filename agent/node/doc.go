// Package node is the shell round an agent. It gathers a tick's inputs from a [Driver]
// and the broker, carries out the decision, and records both.
//
// [Node.Run] does this in real time. A simulator calls [Node.Listen], [Node.Tick] and the
// methods that send, in lockstep.
package node
