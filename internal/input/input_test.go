package input

import (
	"strings"
	"testing"
)

func TestDecodeReadsFilesAsPeopleSaveThem(t *testing.T) {
	for name, data := range map[string]string{
		"plain":     "é\nb",
		"mark":      "\xef\xbb\xbfé\nb",
		"two marks": "\xef\xbb\xbf\xef\xbb\xbfé\nb",
		"CRLF":      "é\r\nb",
		"UTF-16 LE": "\xff\xfe\xe9\x00\r\x00\n\x00b\x00",
		"UTF-16 BE": "\xfe\xff\x00\xe9\x00\n\x00b",
	} {
		if got, err := Decode(name, []byte(data)); got != "é\nb" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeKeepsAReplacementCharacter(t *testing.T) {
	const text = "# caf\ufffd"
	if got, err := Decode("f", []byte(text)); got != text || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDecodeNamesTheLineOfAForeignByte(t *testing.T) {
	for data, want := range map[string]string{
		"a\ncaf\xe9":                    "f:2: byte 0xe9 is not UTF-8 text",
		"a\rcaf\xe9":                    "f:2: byte 0xe9 is not UTF-8 text",
		"\ufeffa\ncaf\xe9":              "f:2: byte 0xe9 is not UTF-8 text",
		"a\x00\n\x00":                   "f:1: byte 0x00 is not UTF-8 text",
		"\xff\xfe\n\x00a":               "f:2: the file starts as UTF-16, but this is not UTF-16 text",
		"\xff\xfe\x00\x00a\x00\x00\x00": "f:1: the file starts as UTF-16, but this is not UTF-16 text",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || err.Error() != want+"; save the file as UTF-8" {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestReadAllStopsAtItsLimit(t *testing.T) {
	if _, err := ReadAll("f", strings.NewReader("1234"), 4); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := ReadAll("f", strings.NewReader("12345"), 4); err == nil {
		t.Error("past the limit: no error")
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"lift", "dock", "Kitchen"}
	for name, want := range map[string]string{
		"dcok":    `did you mean "dock"?`,
		"kitchen": `did you mean "Kitchen"?`,
		"garage":  "use one of Kitchen, dock, lift",
	} {
		if got := Suggest(name, known); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestSuggestTellsNamesThatOnlyLookAlike(t *testing.T) {
	if got := Suggest("K\u00fcche", []string{"Kuche", "Ku\u0308che"}); !strings.HasPrefix(got, "\"Ku\u0308che\" looks the same") {
		t.Error(got)
	}
}
