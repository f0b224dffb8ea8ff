package dashboard

// Access says who may use a dashboard. The zero value suits a listener on loopback, and
// no other.
type Access struct {
	// Token, if set, must come with each call of the API, as a bearer token. The keys in
	// stations' links are derived from it.
	Token string
	// ReadToken and OrderToken, if set beside Token, may come in its place. The first may only
	// read. The second may only place, confirm, cancel and follow orders.
	ReadToken, OrderToken string
	// Hosts are the names that the server goes by, besides localhost.
	Hosts []string
}
