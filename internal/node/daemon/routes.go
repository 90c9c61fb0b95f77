package daemon

import (
	"net/http"

	"example.com/torpor/internal/contract/api"
)

func (d *Daemon) adminRoutes() http.Handler {
	mux := http.NewServeMux()
	api.Status.Serve(mux, d.status)
	api.Reload.Serve(mux, d.reload)
	api.Submit.Serve(mux, d.submit)
	api.Runs.Serve(mux, d.listRuns)
	api.Watch.Serve(mux, d.watch)
	api.Cancel.Serve(mux, d.cancel)
	api.Routes.Serve(mux, d.routingTable)
	api.Ping.Serve(mux, d.ping)

	api.Identify.Serve(mux, d.identify)
	api.Enlist.Serve(mux, d.enlist)
	api.Poll.Serve(mux, d.poll)
	api.Prepare.Serve(mux, d.prepare)
	api.ReadClock.Serve(mux, inAttempt(d, d.readClock))
	api.Begin.Serve(mux, inAttempt(d, d.begin))
	api.Audit.Serve(mux, inAttempt(d, d.audit))
	api.Accept.Serve(mux, inAttempt(d, d.accept))
	api.Release.Serve(mux, d.release)
	return mux
}

func (d *Daemon) metricsRoutes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", d.metrics.Handler())
	mux.HandleFunc("GET "+healthPath, d.serveHealth)
	mux.HandleFunc("GET "+readyPath, d.serveReadiness)
	return mux
}
