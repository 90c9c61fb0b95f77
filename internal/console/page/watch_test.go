package page

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/torpor/internal/contract/api"
	"example.com/torpor/internal/testkit"
)

// await waits until an element's text holds a fragment.
func (c *chromium) await(selector, fragment string) {
	c.t.Helper()
	testkit.Eventually(c.t, selector+" shows "+fragment, func() bool {
		return strings.Contains(c.eval(fmt.Sprintf("document.querySelector(%q)?.innerText", selector)), fragment)
	})
}

// photograph saves the window in the folder that TORPOR_SCREENSHOTS names, if it names one.
func (c *chromium) photograph(name string) {
	if folder := os.Getenv("TORPOR_SCREENSHOTS"); folder != "" {
		var picture struct{ Data []byte }
		c.call("Page.captureScreenshot", nil, &picture)
		check(c.t, os.WriteFile(filepath.Join(folder, name+".png"), picture.Data, 0o644))
	}
}

func TestTheLivePageShowsAKillAndTheRepair(t *testing.T) {
	c := startChromium(t)
	binary, dir, graph := filepath.Join(t.TempDir(), "ctl"), filepath.Join(t.TempDir(), "mesh"), filepath.Join(t.TempDir(), "graph.csv")
	const odd = "<b>&amp;"
	check(t, os.WriteFile(graph, []byte("source,target,weight\ngate,hub,1\nhub,far,1\ngate,"+odd+",2\n"+odd+",far,2\nfar,leaf,1\nhub,shed,3\n"), 0o644))
	run := func(name string, args ...string) {
		t.Helper()
		if output, err := exec.Command(name, args...).CombinedOutput(); err != nil {
			t.Fatalf("%q: %v\n%s", args, err, output)
		}
	}
	run("go", "build", "-o", binary, "../../../cmd/ctl")
	run(binary, "testnet", "up", "--net", dir, "--graph", graph, "--period", "500ms", "--gateway", "gate")
	t.Cleanup(func() { run(binary, "testnet", "down", "--net", dir) })
	watch := exec.CommandContext(t.Context(), binary, "watch", "--net", dir, "--json")
	announcement, err := watch.StdoutPipe()
	check(t, err)
	check(t, watch.Start())
	var served struct{ URL string }
	check(t, json.NewDecoder(announcement).Decode(&served))

	c.live = true
	c.visit(served.URL)
	c.await("#headline", "Every router and link is up")
	c.press("#search", "l", "e", "a", "f", "Enter")
	c.await("#route", "leaf → far → hub → gate")
	testkit.Eventually(t, "all have reported", func() bool { return c.eval(marks("answer")) == "5" })
	c.shows("#totals", "routers up 6 of 6", "radio on, median")
	c.photograph("watch-whole")

	run(binary, "testnet", "kill", "hub", "--net", dir)
	c.await("#route", "leaf → far → "+odd+" → gate")
	c.await("#headline", "2 routers down")
	c.press("#map", "Escape")
	c.shows("#down", "hub shed")
	c.expect(marks("node")+"+' '+"+marks("answer")+"+' '+document.querySelectorAll('b').length", "4 3 0")
	c.photograph("watch-killed")

	run(binary, "testnet", "kill", "gate", "--net", dir)
	c.await("#headline", "out of date")
	c.shows("#facts", `node "gate"`, "not running")
	c.photograph("watch-blind")
	run(binary, "testnet", "up", "--net", dir)
	c.await("#headline", "Every router and link is up")
	c.visit("about:blank")
	check(t, watch.Process.Signal(syscall.SIGINT))
	check(t, watch.Wait())
}

func TestTheLivePageIsOnlyForThisMachine(t *testing.T) {
	handler, err := Watch{Graph: build(t, [3]string{"a", "b", "1"}), Period: time.Second, Look: func(context.Context) ([]api.Sighting, string, error) {
		return []api.Sighting{{Name: "a", Reached: true}, {Name: "b", Parent: "a", Age: -1}}, "a", nil
	}}.Handler()
	check(t, err)
	for host, want := range map[string]int{"127.0.0.1:80": http.StatusOK, "localhost": http.StatusOK, "[::1]:8080": http.StatusOK, "rebound.example:80": http.StatusForbidden} {
		answer := httptest.NewRecorder()
		if handler.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "http://"+host+"/now", nil)); answer.Code != want {
			t.Errorf("%s gets %d: %s", host, answer.Code, answer.Body)
		}
	}
}
