package deploy_test

import (
	"log"

	"example.com/torpor/deploy"
	"example.com/torpor/graph/gen"
)

// This writes net/compose.yaml, and all that `docker compose up` needs beside it.
func ExampleInit() {
	g, err := gen.Generate("grid:3x3")
	if err == nil {
		_, err = deploy.Init("net", g, deploy.Options{Target: "compose", Daemon: "/usr/local/bin/noded"})
	}
	if err != nil {
		log.Fatal(err)
	}
}
