package fleetfile_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

const manual = "../../docs/fleet-file.md"

func TestTheManualsExamplesAreTrue(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```\\w+\n(.*?)\n```").FindAllStringSubmatch(read(t, manual), -1)
	example, message := blocks[0][1], blocks[1][1]
	parse(t, example)
	refused(t, strings.Replace(example, "at(self, ward)", "at(self, wadr)", 1), message)
}

func TestTheManualNamesEveryKey(t *testing.T) {
	var schema any
	if err := json.Unmarshal(fleetfile.Schema(), &schema); err != nil {
		t.Fatal(err)
	}
	page, keys := read(t, manual), keysOf(schema)
	if len(keys) == 0 {
		t.Fatal("the schema has no keys")
	}
	for _, key := range keys {
		if !strings.Contains(page, "`"+key+"`") {
			t.Errorf("%s does not name the key %s", manual, key)
		}
	}
}

func keysOf(schema any) (keys []string) {
	object, _ := schema.(map[string]any)
	properties, _ := object["properties"].(map[string]any)
	for key := range properties {
		keys = append(keys, key)
	}
	for _, inner := range object {
		keys = append(keys, keysOf(inner)...)
	}
	return keys
}
