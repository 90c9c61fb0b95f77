// Command noded runs one node of a Torpor network.
package main

import (
	"os"

	"example.com/torpor/internal/node/daemon"
)

func main() { os.Exit(daemon.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
