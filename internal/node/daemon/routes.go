package daemon

import (
	"net/http"

	"example.com/torpor/internal/contract/api"
)

func (d *Daemon) newService() *api.Service {
	s := new(api.Service)
	api.Status.Serve(s, d.status)
	api.Reload.Serve(s, d.reload)
	api.Submit.Serve(s, d.submit)
	api.Runs.Serve(s, d.listRuns)
	api.Watch.Serve(s, d.watch)
	api.Cancel.Serve(s, d.cancel)
	api.Routes.Serve(s, d.routingTable)
	api.Ping.Serve(s, d.ping)
	api.Relay.Stream(s, d.relay)
	api.Overview.Serve(s, d.overview)
	api.Figures.Stream(s, d.reportFigures)
	api.Reach.Serve(s, d.reach)

	api.Identify.Serve(s, d.identify)
	api.Enlist.Serve(s, d.enlist)
	api.Poll.Serve(s, d.poll)
	api.Prepare.Serve(s, d.prepare)
	api.ReadClock.Serve(s, inAttempt(d, d.readClock))
	api.Begin.Serve(s, inAttempt(d, d.begin))
	api.Perform.Stream(s, d.perform)
	api.Audit.Serve(s, inAttempt(d, d.audit))
	api.Accept.Serve(s, inAttempt(d, d.accept))
	api.Release.Serve(s, d.release)
	api.Keep.Serve(s, d.keep)
	return s
}

func (d *Daemon) metricsRoutes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", d.metrics.Handler())
	mux.HandleFunc("GET "+healthPath, d.serveHealth)
	mux.HandleFunc("GET "+readyPath, d.serveReadiness)
	mux.HandleFunc("GET "+meshReadyPath, d.serveMeshReadiness)
	return mux
}
