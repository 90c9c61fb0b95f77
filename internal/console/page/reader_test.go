package page

import (
	"fmt"
	"strings"
)

// What a reader of the page can see and do.

func (c *chromium) expect(expression, want string) {
	c.t.Helper()
	if got := c.eval(expression); got != want {
		c.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// shows checks the visible text of an element. Any run of white space counts as one space.
func (c *chromium) shows(selector string, fragments ...string) {
	c.t.Helper()
	text := strings.Join(strings.Fields(c.eval(fmt.Sprintf("((e) => e.checkVisibility() ? e.innerText : '')(document.querySelector(%q))", selector))), " ")
	for _, fragment := range fragments {
		if !strings.Contains(strings.NewReplacer("\u2068", "", "\u2069", "").Replace(text), fragment) {
			c.t.Errorf("%s: want %q in %.1000q", selector, fragment, text)
		}
	}
}

type pixel struct{ X, Y float64 }

// locate scrolls to an element, and returns where a point within it is in the window. The point is an expression in its box.
func (c *chromium) locate(selector, point string) pixel {
	c.t.Helper()
	return as[pixel]([]byte(c.eval(fmt.Sprintf(`((element) => {
		element.scrollIntoView({ block: "nearest" });
		const box = element.getBoundingClientRect(), { x, y } = %s;
		return JSON.stringify({ x: box.left + x, y: box.top + y });
	})(document.querySelector(%q))`, point, selector))))
}

func (c *chromium) drag(from, to pixel) {
	c.t.Helper()
	c.call("Input.dispatchMouseEvent", params{"type": "mousePressed", "x": from.X, "y": from.Y, "button": "left", "clickCount": 1}, nil)
	if from != to {
		c.call("Input.dispatchMouseEvent", params{"type": "mouseMoved", "x": to.X, "y": to.Y, "button": "left"}, nil)
	}
	c.call("Input.dispatchMouseEvent", params{"type": "mouseReleased", "x": to.X, "y": to.Y, "button": "left", "clickCount": 1}, nil)
}

func (c *chromium) click(selector string) {
	c.t.Helper()
	middle := c.locate(selector, "{ x: box.width / 2, y: box.height / 2 }")
	c.drag(middle, middle)
}

func (c *chromium) node(id int) pixel {
	c.t.Helper()
	return c.locate("#map", fmt.Sprintf("explorer.map.points[%d]", id))
}

func (c *chromium) clickNode(id int) {
	c.t.Helper()
	at := c.node(id)
	c.drag(at, at)
}

// press focuses an element and presses keys on it.
func (c *chromium) press(selector string, keys ...string) {
	c.t.Helper()
	c.eval(fmt.Sprintf("document.querySelector(%q).focus()", selector))
	for _, key := range keys {
		down := params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": map[string]int{"Enter": 13, "ArrowRight": 39, "ArrowDown": 40}[key]}
		if len(key) == 1 {
			down["text"] = key
		}
		c.call("Input.dispatchKeyEvent", down, nil)
	}
}
