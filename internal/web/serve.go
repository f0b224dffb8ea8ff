package web

import (
	"embed"
	"io/fs"
	"net/http"
	"strings"
)

//go:embed page
var assets embed.FS

// Serve puts the pages beside an API, whose paths start with /api/, and guards both.
func Serve(api *http.ServeMux, access Access) http.Handler {
	page, err := fs.Sub(assets, "page")
	if err != nil {
		panic(err)
	}
	files := http.FileServerFS(page)
	mux := http.NewServeMux()
	mux.Handle("/api/", access.guardAPI(api))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".js") { // Some systems' tables of types have it wrong.
			w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		}
		files.ServeHTTP(w, r)
	})
	return access.guard(mux)
}
