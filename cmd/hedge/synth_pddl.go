package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/pddl"
)

type synthPDDLCommand struct {
	Domain  string `arg:"" help:"The domain's file."`
	Problem string `arg:"" help:"The problem's file."`
	Fair    bool   `help:"Assume that an action tried often enough has each of its outcomes."`
	Plan    bool   `help:"Print the plan too."`
	timeoutFlag
}

func (cmd *synthPDDLCommand) Help() string {
	return "Example:\n\n\thedge synth pddl domain.pddl problem.pddl --fair --plan"
}

func (cmd *synthPDDLCommand) Run(ctx context.Context, c console) error {
	task, err := cmd.task(c.Err)
	if err != nil {
		return cmd.located(err)
	}
	outcomes := pddl.Adversarial
	if cmd.Fair {
		outcomes = pddl.Fair
	}
	var policy pddl.Policy
	var found bool
	err = cmd.within(ctx, func(ctx context.Context) (err error) {
		policy, found, err = pddl.Plan(ctx, task, outcomes)
		return err
	})
	if err != nil {
		return cmd.located(err)
	}
	printRealizable(c.Out, found)
	if found && cmd.Plan {
		return printPolicy(c.Out, task, policy)
	}
	return verdict(found)
}

// located names the problem's file if the problem is too large.
func (cmd *synthPDDLCommand) located(err error) error {
	if errors.Is(err, pddl.ErrTooLarge) {
		return &input.Error{File: cmd.Problem, Problem: err.Error()}
	}
	return err
}

func (cmd *synthPDDLCommand) task(warnings io.Writer) (*pddl.Task, error) {
	text, err := input.ReadText(cmd.Domain, pddl.MaxTextBytes)
	if err != nil {
		return nil, err
	}
	domain, err := pddl.ParseDomain(cmd.Domain, text)
	if err != nil {
		return nil, err
	}
	if text, err = input.ReadText(cmd.Problem, pddl.MaxTextBytes); err != nil {
		return nil, err
	}
	problem, err := pddl.ParseProblem(cmd.Problem, text, domain)
	if err != nil {
		return nil, err
	}
	for _, warning := range problem.Warnings() {
		fmt.Fprintln(warnings, "warning:", printable(warning.Error()))
	}
	return pddl.Ground(problem)
}

// printPolicy writes numbered steps, each with the step that follows each outcome.
func printPolicy(w io.Writer, task *pddl.Task, policy pddl.Policy) error {
	out := bufio.NewWriter(w)
	if len(policy) == 0 {
		fmt.Fprintln(out, "the goal holds at the start")
	}
	steps := map[pddl.State]int{}
	for i, rule := range policy {
		steps[rule.State] = i + 1
	}
	for i, rule := range policy {
		step := printable(rule.Action.String())
		if rule.Action.Duration > 0 {
			step += fmt.Sprintf(" [%.6g]", rule.Action.Duration)
		}
		fmt.Fprintf(out, "%d. %s\n", i+1, step)
		for _, next := range rule.Action.Outcomes(rule.State) {
			then := "goal"
			if step, ok := steps[next]; ok {
				then = fmt.Sprint("step ", step)
			}
			fmt.Fprintf(out, "   %s: %s\n", printable(changedFacts(task, rule.State, next)), then)
		}
	}
	return out.Flush()
}

func changedFacts(task *pddl.Task, before, after pddl.State) string {
	var changes []string
	for i, fact := range task.Facts() {
		if after.Has(i) && !before.Has(i) {
			changes = append(changes, fact.String())
		} else if before.Has(i) && !after.Has(i) {
			changes = append(changes, "(not "+fact.String()+")")
		}
	}
	if len(changes) == 0 {
		return "no change"
	}
	return strings.Join(changes, " ")
}
