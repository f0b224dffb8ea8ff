package tree

import (
	"fmt"

	"github.com/goccy/go-yaml/token"
)

// Limits that are checked before the text is split into tokens.
const (
	maxMarks = 400_000 // line ends and punctuation: the tokens of each take up to a kilobyte
	maxTabs  = 100     // on a line: for each one in quotes, the lexer reads to the line's end
)

func checkText(text string) error {
	line, marks, tabs := 1, 0, 0
	for _, c := range []byte(text) {
		switch c {
		case '\n':
			line, marks, tabs = line+1, marks+1, 0
		case ',', '[', ']', '{', '}', ':', '-', '?', '&', '*', '!', '"', '\'':
			marks++
		case '\t':
			tabs++
		}
		if marks > maxMarks {
			return (&Node{Line: line}).Error(fmt.Sprintf("the file has more than %d lines and punctuation marks", maxMarks), "shorten its longest lists")
		}
		if tabs > maxTabs {
			return (&Node{Line: line}).Error(fmt.Sprintf("more than %d tabs on one line", maxTabs), "use spaces")
		}
	}
	return nil
}

// Limits on structure. Without all but the last, the parser's time or memory would
// grow with the square of the text, so they are checked on its tokens first.
const (
	maxDepth     = 16        // lists and mappings inside one another
	maxKeys      = 10_000    // in one mapping
	maxKeyLength = 256       // bytes
	maxEmpty     = 2000      // keys and list items with no value
	maxRun       = 8         // anchors and tags in a row; and document markers in all
	maxExpanded  = 2_000_000 // values plus bytes of text that aliases stand for
)

// level is a list or a mapping that is still open.
type level struct {
	column  int // of its entries; 0 if it is in brackets
	mapping bool
	keys    int
}

// outline follows the structure of a text from its tokens alone.
type outline struct {
	open             []level
	last, beforeLast *token.Token // leaving out comments, anchors, tags and the * of aliases
	empties, run     int
}

func checkTokens(tokens token.Tokens) error {
	start := &token.Token{Position: &token.Position{Line: 1, Column: 1}}
	o := outline{last: start, beforeLast: start}
	documents := 0
	for _, t := range tokens {
		switch {
		case t.Type == token.CommentType || t.Prev != nil && t.Prev.Type == token.AnchorType:
		case t.Type == token.DocumentHeaderType || t.Type == token.DocumentEndType:
			if documents++; documents > maxRun {
				return at(t).Error("the file holds several YAML documents", "keep one")
			}
		case t.Type == token.AnchorType || t.Type == token.TagType || t.Type == token.AliasType:
			o.run++
		default:
			o.read(t)
			o.last, o.beforeLast, o.run = t, o.last, 0
		}
		if err := o.check(t); err != nil {
			return err
		}
	}
	return nil
}

func (o *outline) check(t *token.Token) error {
	switch {
	case len(o.open) > maxDepth:
		return at(t).Error(fmt.Sprintf("nested more than %d deep", maxDepth), "close the brackets above, or indent less")
	case o.innermost().keys > maxKeys:
		return at(t).Error(fmt.Sprintf("more than %d keys in one mapping", maxKeys), "remove some")
	case o.empties > maxEmpty:
		return at(t).Error(fmt.Sprintf("more than %d values are left empty", maxEmpty), "remove them, or write {}")
	case o.run > maxRun:
		return at(t).Error(fmt.Sprintf("more than %d anchors and tags in a row", maxRun), "give a value one anchor")
	case t.Type == token.MappingValueType && len(o.beforeLast.Value) > maxKeyLength:
		return at(o.beforeLast).Error(fmt.Sprintf("the key is longer than %d bytes", maxKeyLength), "shorten it")
	}
	return nil
}

func (o *outline) read(t *token.Token) {
	switch t.Type {
	case token.SequenceStartType, token.MappingStartType:
		o.open = append(o.open, level{mapping: t.Type == token.MappingStartType})
	case token.CollectEntryType:
		o.endBracketedEntry()
	case token.SequenceEndType, token.MappingEndType:
		if o.endBracketedEntry(); o.inBrackets() {
			o.open = o.open[:len(o.open)-1]
		}
	case token.SequenceEntryType, token.MappingKeyType:
		o.startIndentedEntry(t.Position.Column, t.Type == token.MappingKeyType, o.last)
	case token.MappingValueType:
		if !o.inBrackets() {
			o.startIndentedEntry(o.last.Position.Column, true, o.beforeLast)
		}
	}
}

func (o *outline) endBracketedEntry() {
	if !o.inBrackets() || !o.innermost().mapping || o.last.Type == token.MappingStartType {
		return
	}
	o.open[len(o.open)-1].keys++
	if o.beforeLast.Type != token.MappingValueType && o.last.Indicator != token.FlowCollectionIndicator {
		o.empties++
	}
}

// startIndentedEntry notes an entry that starts just after the token before.
func (o *outline) startIndentedEntry(column int, mapping bool, before *token.Token) {
	// A list may stand in the column of the mapping that holds it.
	for top := o.innermost(); top.column > column || top.column == column && mapping && !top.mapping; top = o.innermost() {
		o.open = o.open[:len(o.open)-1]
	}
	if top := o.innermost(); top.column != column || top.mapping != mapping {
		o.open = append(o.open, level{column: column, mapping: mapping})
	} else if before.Indicator == token.BlockStructureIndicator {
		o.empties++
	}
	if mapping {
		o.open[len(o.open)-1].keys++
	}
}

func (o *outline) innermost() level {
	if len(o.open) == 0 {
		return level{}
	}
	return o.open[len(o.open)-1]
}

func (o *outline) inBrackets() bool { return len(o.open) > 0 && o.innermost().column == 0 }
