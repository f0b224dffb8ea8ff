package dashboard

import (
	"compress/gzip"
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"strings"
	"sync"
)

//go:embed page
var assets embed.FS

// serve puts the page beside an API, and guards both.
func serve(api *http.ServeMux, access Access) http.Handler {
	page, err := fs.Sub(assets, "page")
	if err != nil {
		panic(err)
	}
	files := http.FileServerFS(page)
	mux := http.NewServeMux()
	mux.Handle("/api/", access.guardAPI(api))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".js") { // some systems' tables of types have it wrong
			w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		}
		files.ServeHTTP(w, r)
	})
	return access.guard(mux)
}

var zippers = sync.Pool{New: func() any {
	zipper, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return zipper
}}

// answer sends JSON. A failed write means that the client has gone, and needs no handling.
func answer[T any](w http.ResponseWriter, r *http.Request, value T) {
	answerWith(w, r, http.StatusOK, value)
}

func answerWith[T any](w http.ResponseWriter, r *http.Request, status int, value T) {
	data, err := json.Marshal(value)
	if err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if !strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		w.WriteHeader(status)
		_, _ = w.Write(data)
		return
	}
	w.Header().Set("Content-Encoding", "gzip")
	w.WriteHeader(status)
	zipper := zippers.Get().(*gzip.Writer)
	defer zippers.Put(zipper)
	zipper.Reset(w)
	_, _ = zipper.Write(data)
	_ = zipper.Close()
}

func refuse(w http.ResponseWriter, status int, reason string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": reason})
}
