package dashboard

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

// schema is the part of JSON Schema that the description uses.
type schema struct {
	Ref        string `json:"$ref"`
	Type       string
	Enum       []string
	Required   []string
	Properties map[string]schema
	Items      *schema
}

type description struct {
	Paths map[string]map[string]struct {
		Responses map[string]struct {
			Content map[string]struct{ Schema schema }
		}
	}
	Components struct{ Schemas map[string]schema }
}

// fits checks a value. What orders' answers hold must all be described; others may have more keys.
func (d description) fits(s schema, value any, closed bool) error {
	if name, ok := strings.CutPrefix(s.Ref, "#/components/schemas/"); ok {
		return d.fits(d.Components.Schemas[name], value, strings.HasPrefix(name, "Order"))
	}
	sound := false
	switch v := value.(type) {
	case string:
		sound = s.Type == "string" && (s.Enum == nil || slices.Contains(s.Enum, v))
	case float64:
		sound = s.Type == "number" || s.Type == "integer" && v == float64(int64(v))
	case bool:
		sound = s.Type == "boolean"
	case []any:
		for _, item := range v {
			if err := d.fits(*s.Items, item, false); err != nil {
				return err
			}
		}
		sound = s.Type == "array"
	case map[string]any:
		for key, item := range v {
			if property, described := s.Properties[key]; described || closed {
				if err := d.fits(property, item, false); err != nil {
					return fmt.Errorf("%s: %w", key, err)
				}
			}
		}
		sound = s.Type == "object" && !slices.ContainsFunc(s.Required, func(key string) bool { return v[key] == nil })
	}
	if !sound {
		return fmt.Errorf("%v does not fit %+v", value, s)
	}
	return nil
}

func TestADeliveryAsTheAPIDescribesIt(t *testing.T) {
	t.Parallel()
	handler := runLive(t, yard, 10*time.Millisecond).Handler(Access{})
	var api description
	check(t, json.Unmarshal(call(handler, "GET", "/api/openapi.json", nil).Body.Bytes(), &api))
	expect := func(status int, method, target, body string) string {
		t.Helper()
		got := call(handler, method, "/api/"+target, strings.NewReader(body), "Content-Type", "application/json")
		path, _, _ := strings.Cut("/api/"+regexp.MustCompile(`^orders/[^/]+`).ReplaceAllString(target, "orders/{reference}"), "?")
		var value any
		check(t, json.Unmarshal(got.Body.Bytes(), &value))
		described := api.Paths[path][strings.ToLower(method)].Responses[strconv.Itoa(status)].Content["application/json"].Schema
		if err := api.fits(described, value, false); err != nil || got.Code != status {
			t.Fatalf("%s %s: %d %s: %v", method, target, got.Code, got.Body, err)
		}
		return got.Body.String()
	}
	const order = `{"reference": "PO/1", "deadline": 500, "stops": [{"visit": "near", "do": "load", "confirm": true}, {"visit": "near", "do": "unload"}]}`
	expect(201, "POST", "orders", order)
	expect(200, "POST", "orders", order)
	expect(409, "POST", "orders", `{"reference": "PO/1", "visit": ["far"]}`)
	expect(422, "POST", "orders", `{"reference": "PO-2", "visit": ["naer"]}`)
	expect(404, "GET", "orders/PO-2", "")
	expect(201, "POST", "orders", `{"robot": "a", "visit": ["far"], "dwell": 1000}`)
	expect(409, "POST", "orders/~3/confirm", "")
	expect(200, "POST", "orders/~3/cancel", "")
	expect(200, "POST", "orders/~3/cancel", "")
	reaches := func(text string) {
		eventually(t, text, func() bool { return strings.Contains(expect(200, "GET", "orders/PO%2F1", ""), text) })
	}
	reaches(`"awaiting":"load"`)
	expect(200, "POST", "orders/PO%2F1/confirm", `{"stop": 1}`)
	reaches(`"stage":"done"`)
	expect(200, "POST", "orders/PO%2F1/confirm", `{"stop": 1}`)
	expect(200, "POST", "retire", `{"robot": "a"}`)
	expect(200, "GET", "frame", "")
	expect(200, "GET", "fleet", "")
	var first, second events.OrderPage
	check(t, json.Unmarshal([]byte(expect(200, "GET", "orders?limit=2", "")), &first))
	check(t, json.Unmarshal([]byte(expect(200, "GET", fmt.Sprint("orders?after=", first.Next), "")), &second))
	if len(first.Orders) != 2 || len(second.Orders) != 1 || second.Next != 0 {
		t.Errorf("the pages are %+v and %+v", first, second)
	}

	// A client that reconnects after every event still gets each once.
	server := httptest.NewServer(handler)
	defer server.Close()
	var stages []string
	for id := "0"; !slices.Contains(stages, "done"); {
		var event map[string]any
		id, event = nextEvent(t, server.URL, id)
		if check(t, api.fits(api.Components.Schemas["Event"], event, false)); event["reference"] == "PO/1" {
			stages = append(stages, event["stage"].(string))
		}
	}
	if got := strings.Join(stages, " "); got != "queued underway arrived arrived underway arrived done" {
		t.Errorf("the stream tells: %s", got)
	}
}

func nextEvent(t *testing.T, url, after string) (id string, event map[string]any) {
	request := must(http.NewRequestWithContext(t.Context(), "GET", url+"/api/events", nil))
	request.Header.Set("Last-Event-ID", after)
	response, err := (&http.Client{Timeout: patience}).Do(request)
	check(t, err)
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		switch field, value, _ := strings.Cut(lines.Text(), ": "); field {
		case "id":
			id = value
		case "data":
			check(t, json.Unmarshal([]byte(value), &event))
			return id, event
		}
	}
	t.Fatal("the stream has ended")
	return "", nil
}

func TestTokensThatMayOnlyReadOrOnlyOrder(t *testing.T) {
	handler := NewLive(replay.Describe).Handler(Access{Token: "full", ReadToken: "read", OrderToken: "order"})
	for request, allowed := range map[string]string{
		"GET /api/frame": "full read", "GET /api/orders": "full read order", "GET /api/events": "full read order",
		"POST /api/orders": "full order", "POST /api/orders/x/confirm": "full order", "POST /api/resume": "full", "POST /api/cancel": "full",
	} {
		method, target, _ := strings.Cut(request, " ")
		for _, token := range []string{"full", "read", "order", ""} {
			status := call(handler, method, target, nil, "Authorization", "Bearer "+token).Code
			if (status != http.StatusUnauthorized && status != http.StatusForbidden) != slices.Contains(strings.Fields(allowed), token) {
				t.Errorf("%s with %q: status %d", request, token, status)
			}
		}
	}
}
