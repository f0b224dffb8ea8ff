package dashboard

import "net/http"

// Serve puts the page's files beside another API, whose paths start with /api/, and guards
// both as a dashboard is guarded. `hedge edit` is served this way. Only the full token counts.
func (a Access) Serve(api *http.ServeMux) http.Handler {
	a.ReadToken, a.OrderToken = "", ""
	return serve(api, a)
}
