package cli

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"example.com/torpor/internal/console/page"
	"example.com/torpor/internal/console/report"
)

func (a *app) watchCommand() *cobra.Command {
	var network netFlag
	var address string
	cmd := &cobra.Command{
		Use:   "watch --net DIR",
		Short: "Serve a live page of a mesh: routes, radio time, queues, and what is down",
		Long:  "Serve a live page of a mesh on this machine, until Ctrl-C. It shows what a gateway has heard, so it wakes no router.",
		Args:  takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if _, _, err := net.SplitHostPort(address); err != nil || !page.IsLoopback(address) {
				return fmt.Errorf("--listen is %q; the page has no password, so give a loopback address and a port, such as 127.0.0.1:8080, and reach it from elsewhere by ssh -L", address)
			}
			return a.watch(cmd.Context(), network, address)
		},
	}
	network.register(cmd)
	cmd.Flags().StringVar(&network.via, "via", "", "ask this gateway `NODE` (default: the first that answers)")
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:0", "the page's loopback `ADDRESS`; port 0 takes any that is free")
	return cmd
}

func (a *app) watch(ctx context.Context, flag netFlag, address string) error {
	network, err := flag.openMesh()
	if err != nil {
		return err
	}
	defer network.Close()
	g, err := network.Dir.Graph()
	if err != nil {
		return err
	}
	handler, err := page.Watch{Title: filepath.Base(network.Dir.Path), Graph: g, Period: network.Dir.Mesh.Period, Look: network.Overview}.Handler()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	defer listener.Close()
	if _, _, err := network.Overview(ctx); err != nil {
		a.progress.say("warning: %v; the page will keep trying", err)
	}
	if err := a.show(report.Serving{URL: "http://" + listener.Addr().String() + "/"}); err != nil {
		return err
	}
	server := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); ctx.Err() == nil {
		return failure(err)
	}
	return nil
}
