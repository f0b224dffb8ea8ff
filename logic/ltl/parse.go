package ltl

import (
	"fmt"

	"github.com/hedgefleet/hedge/internal/input"
)

// Limits on the text that [Parse] accepts.
const (
	maxLength  = 1 << 18 // bytes
	maxNesting = 1000    // operators and brackets inside one another
)

// Parse reads a formula in the syntax given in the package comment. An error
// says what was expected, and at which line and column of text.
func Parse(text string) (Formula, error) { return parse(text, false) }

// Load is [Parse] for a file, in which # and // also start comments that end with their line.
func Load(path string) (Formula, error) {
	const widestEncoding = 2 // UTF-16, for ASCII text
	text, err := input.ReadText(path, widestEncoding*(maxLength+1))
	if err != nil {
		return Formula{}, err
	}
	f, err := parse(text, true)
	return f, input.InFile(path, err)
}

func parse(text string, lineComments bool) (Formula, error) {
	p := parser{scanner: scanner{rest: text, at: Position{1, 1}, lineComments: lineComments}}
	if len(text) > maxLength {
		return Formula{}, p.fault(fmt.Sprintf("the formula is longer than the limit of %d bytes", maxLength), "shorten it")
	}
	p.skip(0)
	f, err := p.formula(loosest)
	if err != nil {
		return Formula{}, err
	}
	if p.rest != "" {
		return Formula{}, p.expected("an operator such as &, |, -> or U, or the end of the formula")
	}
	return f, nil
}

const loosest, tightest = 1, 6

// binding is how tightly each binary operator holds its operands.
var binding = [...]int{
	opImplies: loosest, opEquivalent: loosest,
	opOr: 2, opXor: 3, opAnd: 4,
	opUntil: 5, opWeakUntil: 5, opRelease: 5, opStrongRelease: 5,
}

type parser struct {
	scanner
	depth int
}

// formula reads operands joined by operators that bind at least as tightly as least.
func (p *parser) formula(least int) (Formula, error) {
	if p.depth++; p.depth > maxNesting {
		return Formula{}, p.fault(fmt.Sprintf("the formula is nested deeper than the limit of %d", maxNesting), "split it into simpler ones")
	}
	defer func() { p.depth-- }()
	left, err := p.operand()
	for err == nil {
		next := p.peek()
		if next.kind != binaryToken || binding[next.op] < least {
			break
		}
		left, err = p.chain(left, next.op)
	}
	return left, err
}

// chain reads every `op operand` that follows first. The associative operators
// make one flat node; the others group to the right.
func (p *parser) chain(first Formula, op operator) (Formula, error) {
	least := binding[op]
	if op == opAnd || op == opOr || op == opXor {
		least++
	}
	operands := []Formula{first}
	for next := p.peek(); next.kind == binaryToken && next.op == op; next = p.peek() {
		p.skip(len(next.text))
		operand, err := p.formula(least)
		if err != nil {
			return Formula{}, err
		}
		operands = append(operands, operand)
	}
	return apply(op, operands...), nil
}

func (p *parser) operand() (Formula, error) {
	switch next := p.peek(); {
	case next.kind == constantToken:
		p.skip(len(next.text))
		return apply(next.op), nil
	case next.kind == unaryToken:
		p.skip(len(next.text))
		f, err := p.formula(tightest)
		return apply(next.op, f), err
	case next.kind == nameToken || next.kind == quoteToken:
		return p.atom()
	case next.text == "(":
		return p.bracketed()
	}
	return Formula{}, p.expected(`a name, "(" or one of the operators !, X, F and G`)
}

func (p *parser) bracketed() (Formula, error) {
	open := p.at
	p.skip(1)
	f, err := p.formula(loosest)
	if err == nil && !p.accept(")") {
		err = p.expected(fmt.Sprintf(`an operator, or ")" to close the bracket at column %d`, open.Column))
	}
	return f, err
}

func (p *parser) atom() (Formula, error) {
	n := &syntax{op: opAtom, at: p.at}
	var err error
	if n.atom.Name, err = p.word(); err == nil && p.accept("(") && !p.accept(")") {
		n.atom.Args, err = p.arguments()
	}
	return Formula{n}, err
}

func (p *parser) arguments() ([]string, error) {
	var args []string
	for {
		arg, err := p.word()
		if err != nil {
			return nil, err
		}
		args = append(args, arg)
		if p.accept(")") {
			return args, nil
		}
		if !p.accept(",") {
			return nil, p.expected(`"," or ")" (put an argument with spaces or signs in double quotes)`)
		}
	}
}

func (p *parser) word() (string, error) {
	if p.peek().kind == quoteToken {
		return p.quoted()
	}
	word := p.rest[:wordLength(p.rest)]
	if word == "" {
		return "", p.expected("an argument: a word, or text in double quotes")
	}
	p.skip(len(word))
	return word, nil
}
