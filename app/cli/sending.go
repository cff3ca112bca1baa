package cli

import "github.com/spf13/cobra"

func (c *call) sendingCommands() []*cobra.Command { return nil }
