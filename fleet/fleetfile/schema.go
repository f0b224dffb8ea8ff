package fleetfile

import (
	"encoding/json"

	"github.com/hedgefleet/hedge/fleet"
)

// Schema returns a JSON Schema of the fleet file, for editors. It is made from
// the forms that read the file, and covers keys and types; ranges, names and
// formulas are checked only by [Load].
func Schema() []byte {
	root := file(&fleet.Fleet{}, new(fleetRules)).schema
	root.Dialect, root.Description = "http://json-schema.org/draft-07/schema#", "A hedge fleet file"
	text, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		panic(err) // a schema holds nothing that JSON cannot
	}
	return append(text, '\n')
}

// schema is the part of JSON Schema that the format needs.
type schema struct {
	Dialect     string            `json:"$schema,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        any               `json:"type,omitempty"` // a name, or a list of them
	Const       int               `json:"const,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Values      any               `json:"additionalProperties,omitempty"` // a schema, or false
	Required    []string          `json:"required,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	MinItems    int               `json:"minItems,omitempty"`
	MaxItems    int               `json:"maxItems,omitempty"`
	AnyOf       []schema          `json:"anyOf,omitempty"`
	OneOf       []schema          `json:"oneOf,omitempty"`
}

func (s schema) orEmpty() schema {
	s.Type = []any{s.Type, "null"}
	return s
}

func objectSchema(fields []field) schema {
	s := schema{Type: "object", Properties: make(map[string]schema, len(fields)), Values: false}
	for _, f := range fields {
		property := f.form.schema
		property.Description = f.meaning
		s.Properties[f.key] = property
		if f.required {
			s.Required = append(s.Required, f.key)
		}
	}
	if s.Required == nil {
		return s.orEmpty()
	}
	return s
}
