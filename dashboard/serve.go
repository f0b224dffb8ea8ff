package dashboard

import "net/http"

// Serve puts the page's files beside another API, whose paths start with /api/, and guards
// both as a dashboard is guarded. `hedge edit` is served this way.
func (a Access) Serve(api *http.ServeMux) http.Handler { return serve(api, a) }
