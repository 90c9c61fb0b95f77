// Command ctl runs Torpor's algorithms, in the simulator or on live daemons, and manages test networks.
package main

import "example.com/torpor/internal/cli"

func main() { cli.Main() }
