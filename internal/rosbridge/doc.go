// Package rosbridge is a client of rosbridge, which offers a ROS 2 system's topics,
// services and actions as JSON over a WebSocket.
//
// The server never acknowledges or refuses an advertisement, a subscription or a message,
// and a new socket remembers nothing of an earlier one. It may handle a socket's requests
// on one thread, so [Call] and [Act] each open a socket of their own.
package rosbridge
