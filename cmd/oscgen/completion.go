package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/reductions"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (*completionCommand) Help() string {
	return `Put the line for your shell in its start-up file:

    source <(oscgen completion bash)
    source <(oscgen completion zsh)
    oscgen completion fish | source`
}

func (s *completionCommand) Run(c *console.Console, parsed *kong.Context) error {
	return c.Write("", func(w io.Writer) error {
		commands := parsed.Model.Children
		switch s.Shell {
		case "fish":
			writeFishCompletion(w, commands)
		case "zsh":
			fmt.Fprintln(w, "autoload -U +X compinit bashcompinit && compinit && bashcompinit")
			fallthrough
		default:
			writeBashCompletion(w, commands)
		}
		return nil
	})
}

func shownFlags(command *kong.Node) []*kong.Flag {
	return slices.DeleteFunc(slices.Clone(command.Flags), func(f *kong.Flag) bool { return f.Hidden })
}

// choices returns the words that may follow a flag, or stand as an argument.
func choices(value *kong.Value) string {
	var words []string
	switch value.Name {
	case "problem", "name":
		for _, problem := range reductions.Problems() {
			words = append(words, problem.Name)
		}
	case "format":
		for _, format := range reductions.Formats() {
			words = append(words, format.Name)
		}
	default:
		words = strings.Split(value.Enum, ",")
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

func writeBashCompletion(w io.Writer, commands []*kong.Node) {
	fmt.Fprint(w, `_oscgen() {
  local word="${COMP_WORDS[COMP_CWORD]}" words=
  case "$COMP_CWORD ${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $word" in
`)
	offer := func(pattern, words string) {
		if words != "" {
			fmt.Fprintf(w, "    %s) words='%s' ;;\n", pattern, words)
		}
	}
	var names []string
	for _, command := range commands {
		var flags []string
		for _, flag := range shownFlags(command) {
			flags = append(flags, "--"+flag.Name)
			offer(fmt.Sprintf("*' %s --%s '*", command.Name, flag.Name), choices(flag.Value))
		}
		offer(fmt.Sprintf("*' %s '*' -'*", command.Name), strings.Join(flags, " "))
		for _, argument := range command.Positional {
			offer(fmt.Sprintf("'2 %s '*", command.Name), choices(argument))
		}
		names = append(names, command.Name)
	}
	offer("'1 '*", strings.Join(names, " "))
	fmt.Fprint(w, `  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _oscgen oscgen
`)
}

func writeFishCompletion(w io.Writer, commands []*kong.Node) {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	for _, command := range commands {
		fmt.Fprintf(w, "complete -c oscgen -f -n __fish_use_subcommand -a %s -d '%s'\n", command.Name, quote(command.Help))
		within := "complete -c oscgen -n '__fish_seen_subcommand_from " + command.Name + "'"
		for _, flag := range shownFlags(command) {
			line := fmt.Sprintf("%s -l %s -d '%s'", within, flag.Name, quote(flag.Help))
			if words := choices(flag.Value); words != "" {
				line += " -x -a '" + words + "'"
			}
			fmt.Fprintln(w, line)
		}
		for _, argument := range command.Positional {
			if words := choices(argument); words != "" {
				fmt.Fprintf(w, "%s -f -a '%s'\n", within, words)
			}
		}
	}
}
