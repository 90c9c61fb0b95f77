package page

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"example.com/torpor/internal/console/report"
)

// chromium is one tab of a headless browser, driven by the DevTools protocol over a pair of pipes.
type chromium struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	loaded   bool
	// live says that the page may ask its server for news.
	live bool
}

type params map[string]any

// startChromium skips the test if there is no browser, unless TORPOR_BROWSER insists on one.
func startChromium(t *testing.T) *chromium {
	binary, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("TORPOR_BROWSER") == "" {
		t.Skip("chromium is not installed")
	}
	check(t, err)
	theirCommands, commands, err := os.Pipe()
	check(t, err)
	replies, theirReplies, err := os.Pipe()
	check(t, err)
	profile, err := os.MkdirTemp("", "torpor-chromium-") // not t.TempDir, which fails the test if a dying child still writes there
	check(t, err)
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	cmd := exec.CommandContext(ctx, binary, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile, "--window-size=1400,1000",
		"--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "about:blank")
	cmd.ExtraFiles = []*os.File{theirCommands, theirReplies}
	check(t, cmd.Start())
	_, _ = theirCommands.Close(), theirReplies.Close()
	t.Cleanup(func() {
		_ = commands.Close() // the browser quits when its pipe closes
		_ = cmd.Wait()
		cancel()
		_, _ = replies.Close(), os.RemoveAll(profile)
	})
	c := &chromium{t: t, commands: commands, replies: bufio.NewReader(replies)}
	var tab struct{ TargetID, SessionID string }
	c.call("Target.createTarget", params{"url": "about:blank"}, &tab)
	c.call("Target.attachToTarget", params{"targetId": tab.TargetID, "flatten": true}, &tab)
	c.session = tab.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		c.call(domain+".enable", nil, nil)
	}
	c.call("Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": "light"}}}, nil)
	return c
}

type reply struct {
	ID                    int
	Method                string
	Result, Params, Error json.RawMessage
}

// receive fails the test on any exception, breach of the page's policy, or request for more than the page.
func (c *chromium) receive() (r reply) {
	c.t.Helper()
	message, err := c.replies.ReadBytes(0)
	check(c.t, err)
	check(c.t, json.Unmarshal(message[:len(message)-1], &r))
	switch r.Method {
	case "Page.loadEventFired":
		c.loaded = true
	case "Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening":
		c.t.Fatalf("%s: %s", r.Method, r.Params)
	case "Network.requestWillBeSent":
		if as[struct{ Type string }](r.Params).Type != "Document" && !c.live {
			c.t.Errorf("the page asked for more: %s", r.Params)
		}
	}
	return r
}

func (c *chromium) call(method string, arguments params, result any) {
	c.t.Helper()
	c.lastID++
	command, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Method  string `json:"method"`
		Params  params `json:"params,omitempty"`
		Session string `json:"sessionId,omitempty"`
	}{c.lastID, method, arguments, c.session})
	check(c.t, err)
	_, err = c.commands.Write(append(command, 0))
	check(c.t, err)
	r := c.receive()
	for r.ID != c.lastID {
		r = c.receive()
	}
	if r.Error != nil {
		c.t.Fatalf("%s: %s", method, r.Error)
	}
	if result != nil {
		check(c.t, json.Unmarshal(r.Result, result))
	}
}

// open writes a page and loads it, with what is to follow its address.
func (c *chromium) open(saved report.Saved, fragment string) {
	c.t.Helper()
	path := filepath.Join(c.t.TempDir(), "page.html")
	check(c.t, os.WriteFile(path, HTML(saved), 0o644))
	c.visit("file://" + path + fragment)
}

func (c *chromium) visit(url string) {
	c.t.Helper()
	c.loaded = false
	c.call("Page.navigate", params{"url": url}, nil)
	for !c.loaded {
		c.receive()
	}
}

// eval returns the value of an expression as text, once the page has drawn its next frame.
func (c *chromium) eval(expression string) string {
	c.t.Helper()
	var outcome struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}
	c.call("Runtime.evaluate", params{"expression": "new Promise(requestAnimationFrame).then(() => String(" + expression + "))", "awaitPromise": true}, &outcome)
	if outcome.ExceptionDetails != nil {
		c.t.Fatalf("%s: %s", expression, outcome.ExceptionDetails)
	}
	return outcome.Result.Value
}
