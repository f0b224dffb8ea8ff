package input

import (
	"strings"
	"testing"
)

func TestDecodeReadsFilesAsPeopleSaveThem(t *testing.T) {
	for name, data := range map[string]string{
		"plain":     "é\nb",
		"mark":      "\xef\xbb\xbfé\nb",
		"CRLF":      "é\r\nb",
		"UTF-16 LE": "\xff\xfe\xe9\x00\r\x00\n\x00b\x00",
		"UTF-16 BE": "\xfe\xff\x00\xe9\x00\n\x00b",
	} {
		if got, err := Decode(name, []byte(data)); got != "é\nb" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeNamesTheLineOfAForeignByte(t *testing.T) {
	_, err := Decode("f", []byte("a\ncaf\xe9"))
	if want := "f:2: byte 0xe9 is not UTF-8 text; save the file as UTF-8"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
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
