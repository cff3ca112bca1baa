package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"watchbook/app"
)

func (c *call) keepingCommands() []*cobra.Command { return []*cobra.Command{c.verifyCommand()} }

func (c *call) verifyCommand() *cobra.Command {
	return c.stored("verify", "Check every signature, and the indexes against the journal", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		verdict, err := s.Verify()
		if err != nil {
			return err
		}
		err = report(c, verdict, func(line lineFunc) {
			for _, fault := range verdict.Faults {
				line("%s", fault)
			}
			for _, mended := range verdict.Mended {
				line("mended: %s", mended)
			}
			line("%d entries checked, %s", verdict.Entries, app.Count(len(verdict.Faults), "fault"))
		})
		if len(verdict.Faults) > 0 {
			return fmt.Errorf("the journal has %s, and was left as it is. Sync with another station to get back what is missing", app.Count(len(verdict.Faults), "fault"))
		}
		return err
	})
}
