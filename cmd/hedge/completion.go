package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// Each script asks `hedge complete`, so that it never goes out of date, and offers files if that has nothing.
var completionScripts = map[string]string{
	"bash": `_hedge() {
	local IFS=$'\n'
	COMPREPLY=($("$1" complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _hedge hedge
`,
	"zsh": `_hedge() {
	local -a found
	found=(${(f)"$("${words[1]}" complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#found )); then compadd -a found; else _files; fi
}
compdef _hedge hedge
`,
	"fish": `function __hedge_complete
	set -l words (commandline -opc)
	set -l last (commandline -ct)
	set -g __hedge_found ($words[1] complete -- $words[2..] "$last" 2>/dev/null)
	set -q __hedge_found[1]
end
complete -c hedge -f -n __hedge_complete -a '$__hedge_found'
`,
}

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (completionCommand) Help() string {
	return `Put your shell's line in its start-up file; in zsh, after compinit.

  eval "$(hedge completion bash)"
  eval "$(hedge completion zsh)"
  hedge completion fish | source`
}

func (cmd *completionCommand) Run(c console) error {
	_, err := fmt.Fprint(c.Out, completionScripts[cmd.Shell])
	return err
}

type completeCommand struct {
	Words []string `arg:"" sep:"none" help:"The words after hedge, up to the cursor."`
}

func (cmd *completeCommand) Run(parsed *kong.Context, c console) error {
	last := len(cmd.Words) - 1
	for _, word := range candidates(parsed.Model.Node, cmd.Words[:last], cmd.Words[last]) {
		if !strings.HasPrefix(word, cmd.Words[last]) {
			continue
		}
		if _, err := fmt.Fprintln(c.Out, word); err != nil {
			return err
		}
	}
	return nil
}

// candidates lists the commands, flags or fixed values that may stand where a word has been begun.
func candidates(command *kong.Node, before []string, begun string) (words []string) {
	var awaited *kong.Flag // whose value comes next
	arguments := 0
	for _, word := range before {
		child := slices.IndexFunc(command.Children, func(n *kong.Node) bool { return n.Name == word })
		switch {
		case awaited != nil:
			awaited = nil
		case strings.HasPrefix(word, "-"):
			awaited = flagWithValue(command, word)
		case child >= 0 && arguments == 0:
			command = command.Children[child]
		default:
			arguments++
		}
	}
	switch {
	case awaited != nil:
		return fixedValues(awaited.Value)
	case strings.HasPrefix(begun, "-"):
		for _, flag := range flagsOf(command) {
			words = append(words, "--"+flag.Name)
		}
	case arguments < len(command.Positional):
		return fixedValues(command.Positional[arguments])
	case arguments == 0:
		for _, child := range command.Children {
			if !child.Hidden {
				words = append(words, child.Name)
			}
		}
	}
	return words
}

func flagsOf(command *kong.Node) []*kong.Flag {
	if command.DefaultCmd != nil {
		command = command.DefaultCmd
	}
	return slices.Concat(command.AllFlags(true)...)
}

func flagWithValue(command *kong.Node, word string) *kong.Flag {
	for _, flag := range flagsOf(command) {
		if !flag.IsBool() && (word == "--"+flag.Name || word == "-"+string(flag.Short)) {
			return flag
		}
	}
	return nil
}

func fixedValues(value *kong.Value) []string {
	if value.Enum == "" {
		return nil
	}
	return value.EnumSlice()
}
