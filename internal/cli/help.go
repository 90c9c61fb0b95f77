package cli

import "github.com/spf13/cobra"

// addHelpCommands adds cobra's help and completion, which on their own answer an unknown word with success.
func addHelpCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			strict := group(cmd.Use, cmd.Short)
			cmd.Args, cmd.RunE = strict.Args, strict.RunE
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				topic, rest, err := root.Find(args)
				if err != nil || !topic.HasSubCommands() {
					return err
				}
				return topic.ValidateArgs(rest)
			}
		}
	}
}
