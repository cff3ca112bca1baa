// Command watchbook-cli is Watchbook without the window: its commands, and the hub.
package main

import (
	"os"

	"watchbook/app/cli"
	"watchbook/cmd/internal/heap"
)

func main() {
	heap.StartAt(24)
	os.Exit(cli.Main(os.Args[1:]))
}
