// Package keys keeps a fleet's keys folder: its certificate authority, a credential for each
// participant, and what the brokers need to check those.
//
//	authority.pem       the authority's certificate and key
//	ROLE.NAME.cred      a participant's credential
//	broker/ca.pem       the authority's certificate
//	broker/server.pem   the brokers' certificate and key
//	broker/members      who may connect, by public key
//	broker/nats.conf    the same as accounts, for a NATS server that is not hedge's
//
// A broker reads only the folder broker, which holds no participant's secret.
package keys
