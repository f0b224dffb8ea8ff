package pgsolver

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/parity"
)

// Limits on what [Read] accepts.
const (
	maxBytes    = 64 << 20 // both before and after unpacking
	maxVertices = 1 << 21
	maxEdges    = 1 << 23
	maxNumber   = 1<<31 - 1 // an id or a priority
)

// File is a game and what its file calls the vertices.
type File struct {
	Game  *parity.Game
	IDs   []int    // by vertex, ascending
	Names []string // by vertex; empty where none is given
}

// Read reads a game, which messages call name. An error is an *input.Error.
func Read(name string, r io.Reader) (*File, error) {
	text, err := readText(name, r)
	if err != nil {
		return nil, err
	}
	p := &parser{scanner: scanner{name: name, text: text}}
	for p.nextStatement() {
		p.statement()
	}
	if len(p.vertices) == 0 {
		p.fail(p.at, "the file has no vertex", "write one on each line: ID PRIORITY OWNER SUCCESSORS;")
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.file()
}

func readText(name string, r io.Reader) (string, error) {
	const gzipMagic = "\x1f\x8b"
	buffered := bufio.NewReader(io.LimitReader(r, maxBytes+1))
	r = buffered
	// If Peek fails, reading will too.
	if magic, _ := buffered.Peek(len(gzipMagic)); string(magic) == gzipMagic {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return "", input.Unreadable(name, err)
		}
	}
	data, err := input.ReadAll(name, r, maxBytes)
	if err != nil {
		return "", err
	}
	return input.Decode(name, data)
}

type vertex struct {
	id         number
	priority   int32
	owner      parity.Player
	start, end int32 // of its successors
	name       string
}

type parser struct {
	scanner
	vertices   []vertex
	successors []number
}

func (p *parser) statement() {
	if p.take("parity") || p.take("start") || p.take("init") {
		p.number("a number")
		p.endStatement("; after the header")
		return
	}
	v := vertex{id: p.number("a vertex's id"), start: int32(len(p.successors))}
	v.priority = p.number("a priority").value
	owner := p.number("an owner, 0 or 1")
	if v.owner = parity.Player(owner.value); owner.value > 1 {
		p.fail(int(owner.at), fmt.Sprintf("there is no player %d", owner.value), "the owner is 0 or 1")
	}
	for more := p.atDigit(); more && p.err == nil; {
		if len(p.successors) == maxEdges {
			p.overflow("edges", maxEdges)
		}
		p.successors = append(p.successors, p.number("a successor's id"))
		if more = p.take(","); more {
			p.take("\n")
		}
	}
	v.end, v.name = int32(len(p.successors)), p.quoted()
	p.endStatement("a comma between successors, a name in quotes, or ;")
	if p.vertices = append(p.vertices, v); len(p.vertices) > maxVertices {
		p.overflow("vertices", maxVertices)
	}
}

func (p *parser) overflow(what string, limit int) {
	p.fail(p.at, fmt.Sprintf("the game passes the limit of %d %s", limit, what), "make it smaller")
}

func (p *parser) file() (*File, error) {
	slices.SortStableFunc(p.vertices, func(a, b vertex) int { return cmp.Compare(a.id.value, b.id.value) })
	f := &File{Game: &parity.Game{}}
	f.Game.Grow(len(p.vertices))
	for i, v := range p.vertices {
		if i > 0 && f.IDs[i-1] == int(v.id.value) {
			p.fail(int(v.id.at), fmt.Sprintf("vertex %d is defined twice", v.id.value), "remove or renumber one")
			return nil, p.err
		}
		f.Game.AddVertex(v.owner, int(v.priority))
		f.IDs, f.Names = append(f.IDs, int(v.id.value)), append(f.Names, v.name)
	}
	for from, v := range p.vertices {
		for _, id := range p.successors[v.start:v.end] {
			to, found := slices.BinarySearch(f.IDs, int(id.value))
			if !found {
				p.fail(int(id.at), fmt.Sprintf("vertex %d is never defined", id.value), "add it, or check that the file is whole")
				return nil, p.err
			}
			f.Game.AddEdge(from, to)
		}
	}
	return f, nil
}
