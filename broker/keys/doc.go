// Package keys keeps a fleet's keys folder: its certificate authority, a credential for each
// participant, and what the brokers need to check those.
//
//	authority.pem       the authority's certificate and key
//	ROLE.NAME.cred      a participant's credential
//	robot.NAME.password a VDA 5050 vehicle's, for the broker's MQTT
//	broker/logins.json  the hashes of those, and each vehicle's topics
//	broker/ca.pem       the authority's certificate
//	broker/server.pem   the brokers' certificate and key
//	broker/members      who may connect, by public key
//	broker/nats.conf    the same as accounts, for a NATS server that is not hedge's
//
// A broker reads only the folder broker, which holds no participant's secret.
package keys
