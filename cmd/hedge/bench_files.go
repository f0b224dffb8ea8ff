package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/solverbench"
)

const (
	benchCasesHeader   = "problem,horizon,sample,step,belief,state"
	benchResultsHeader = "problem,horizon,sample,step,seconds,inputs"
	maxBenchCasesBytes = 64 << 20
)

// benchCase is a case and the line that it came from.
type benchCase struct {
	solverbench.Case
	line int
}

func readBenchCases(path string) ([]benchCase, error) {
	text, err := input.ReadText(path, maxBenchCasesBytes)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	if header, err := reader.Read(); err != nil || len(header) != 6 || strings.Join(header, ",") != benchCasesHeader {
		return nil, &input.Error{File: path, Line: 1, Problem: "this is not a file of cases", Mend: "start it with the line " + benchCasesHeader}
	}
	var cases []benchCase
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, &input.Error{File: path, Line: fault.Line, Problem: fault.Err.Error(), Mend: "write " + benchCasesHeader}
		}
		line, _ := reader.FieldPos(0)
		c, err := parseBenchCase(fields)
		if err != nil {
			return nil, &input.Error{File: path, Line: line, Problem: err.Error()}
		}
		cases = append(cases, benchCase{c, line})
	}
	if len(cases) == 0 {
		return nil, &input.Error{File: path, Problem: "there are no cases", Mend: "add a line for each, or leave out --cases to draw some"}
	}
	return cases, nil
}

func parseBenchCase(fields []string) (c solverbench.Case, fault error) {
	whole := func(name, text string) int {
		n, err := strconv.Atoi(strings.TrimSpace(text))
		if fault == nil && (err != nil || n < 0) {
			fault = fmt.Errorf("the %s is %.40q: write a whole number from 0", name, text)
		}
		return n
	}
	number := func(name, text string) float64 {
		v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if fault == nil && (err != nil || math.IsNaN(v) || math.IsInf(v, 0)) {
			fault = fmt.Errorf("the %s holds %.40q: write a finite number", name, text)
		}
		return v
	}
	c = solverbench.Case{
		Problem: fields[0], Horizon: whole("horizon", fields[1]), Sample: whole("sample", fields[2]),
		Step: whole("step", fields[3]), Belief: number("belief", fields[4]),
	}
	for text := range strings.FieldsSeq(fields[5]) {
		c.State = append(c.State, number("state", text))
	}
	return c, fault
}

// benchResults is the text of a results file. It is kept until every case is
// solved, so that a bad case leaves an older file as it was.
type benchResults []byte

func newBenchResults() benchResults { return benchResults(benchResultsHeader + "\n") }

func (r *benchResults) add(c solverbench.Case, o solverbench.Outcome) {
	text := fmt.Appendf(*r, "%s,%d,%d,%d,%g,", c.Problem, c.Horizon, c.Sample, c.Step, o.Elapsed.Seconds())
	for _, branch := range o.Paths {
		for _, path := range branch {
			for _, u := range path.Inputs {
				text = fmt.Appendf(text, "%v %v ", u[0], u[1])
			}
		}
	}
	text[len(text)-1] = '\n'
	*r = text
}

func (r benchResults) save(path, casesPath string) error {
	if err := refuseInputs(path, casesPath); err != nil {
		return err
	}
	return os.WriteFile(path, r, 0o666)
}
