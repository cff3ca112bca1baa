// Command watchbook-cli is Watchbook without the window: its commands, and the hub.
package main

import (
	"os"

	"watchbook/app/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
