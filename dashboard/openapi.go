package dashboard

import (
	_ "embed" // for the description
	"encoding/json"
	"net/http"
	"sync"

	"github.com/goccy/go-yaml"
)

//go:embed openapi.yaml
var openAPIText []byte

var openAPI = sync.OnceValues(func() ([]byte, error) { return yaml.YAMLToJSON(openAPIText) })

func answerOpenAPI(w http.ResponseWriter, r *http.Request) {
	description, err := openAPI()
	if err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	answer(w, r, json.RawMessage(description))
}
