package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/torpor/deploy"
	"example.com/torpor/internal/console/report"
)

func (a *app) initCommand() *cobra.Command {
	var graphs graphFlags
	var net netFlag
	var mesh meshFlags
	var options deploy.Options
	cmd := &cobra.Command{
		Use:   "init --graph G --net DIR --target compose|systemd|kubernetes",
		Short: "Write a network's credentials, configs and deployment files",
		Long: "Write a network's credentials, node configs, deployment files and dashboards into DIR. No host is contacted.\n" +
			"If init has made DIR before, write the deployment files anew. Keys and stores stay, and flags keep their earlier values.",
		Example: "  ctl init --graph grid:3x4 --net net --target compose\n  ctl init --graph mesh.csv --net net --target systemd --hosts hosts.csv",
		Args:    takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			path, err := net.path()
			if err != nil {
				return err
			}
			loaded, err := a.loadGraphIfGiven(graphs)
			if err != nil {
				return err
			}
			if loaded.Conditions != nil {
				a.progress.say("note: the graph's delays and losses apply only to test networks")
			}
			asked, err := mesh.read(loaded.Graph, path)
			if err != nil {
				return err
			}
			options.Mesh = (*deploy.Mesh)(asked)
			result, err := deploy.Init(path, loaded.Graph, options)
			if err != nil {
				return err
			}
			return a.showDeployment(path, result, fmt.Sprintf("%s for %s, as %s", report.Count(result.Nodes, "node"), result.Target, result.Name))
		},
	}
	graphs.register(cmd)
	net.register(cmd)
	mesh.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&options.Target, "target", "", "`WHERE` the nodes run: compose, systemd or kubernetes")
	flags.StringVar(&options.Hosts, "hosts", "", "place nodes on machines: a CSV `FILE` with the header node,host")
	flags.StringVar(&options.Name, "name", "", "the `NAME` of the Compose project, the units or the namespace (default: torpor- and the folder's name)")
	flags.IntVar(&options.Port, "port", 0, "the first `PORT` of four for each node: on its host for systemd, else on this machine's loopback (default 7000)")
	flags.StringVar(&options.Image, "image", "", "the `IMAGE` that Kubernetes pulls, such as registry.example/torpor")
	flags.StringVar(&options.Daemon, "noded", "", "the Linux binary `FILE` to deploy (default: the noded beside ctl, or ctl itself)")
	_ = cmd.RegisterFlagCompletionFunc("target", cobra.FixedCompletions([]string{"compose", "systemd", "kubernetes"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (a *app) showDeployment(path string, result *deploy.Result, headline string) error {
	a.warn(result.Warnings)
	return a.show(deployed{Net: path, Result: result, headline: headline})
}

// deployed is the view of a folder whose deployment files have been written.
type deployed struct {
	Net string `json:"net"`
	*deploy.Result
	headline string
}

func (d deployed) Text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", d.Net, d.headline)
	if d.Hosts != nil {
		text.WriteString("\nPorts to open:\n")
	}
	list := func(ports []int) string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(ports), "[]"), " ", ",") }
	for _, host := range d.Hosts {
		fmt.Fprintf(&text, "  %s  tcp %s  udp %s  and for Prometheus alone tcp %s\n", host.Host, list(host.TCP), list(host.UDP), list(host.MetricsTCP))
	}
	fmt.Fprintf(&text, "\nNext:\n  %s\n", strings.Join(d.Steps, "\n  "))
	return text.String()
}
