package dashboard

import (
	_ "embed" // for the description
	"encoding/json"
	"net/http"
	"sync"

	"github.com/goccy/go-yaml"

	"github.com/hedgefleet/hedge/internal/web"
)

//go:embed openapi.yaml
var openAPIText []byte

var openAPI = sync.OnceValues(func() ([]byte, error) { return yaml.YAMLToJSON(openAPIText) })

func answerOpenAPI(w http.ResponseWriter, r *http.Request) {
	description, err := openAPI()
	if err != nil {
		web.Refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	web.Answer(w, r, json.RawMessage(description))
}
