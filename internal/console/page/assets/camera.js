// Camera says which part of the network is in view, and moves by mouse, touch and keys.
class Camera {
  static MARGIN = 34;
  static DRAG_PIXELS = 4;

  // events has moved(), resized(), clicked(point) and hovered(point), in the element's pixels.
  constructor(element, nodes, events) {
    this.element = element;
    this.events = events;
    const xs = nodes.map((node) => node.x), ys = nodes.map((node) => node.y);
    this.box = { left: smallest(xs), right: largest(xs), top: smallest(ys), bottom: largest(ys) };
    this.pointers = new Map();
    this.fit();
    new ResizeObserver(() => {
      if (this.untouched) this.fit();
      else this.changed();
      events.resized();
    }).observe(element);
    element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => this.press(event));
    element.addEventListener("pointermove", (event) => this.drag(event));
    element.addEventListener("pointerup", (event) => this.release(event));
    element.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
  }

  changed() {
    this.width = this.element.clientWidth;
    this.height = this.element.clientHeight;
    this.untouched = false;
    this.events.moved();
  }

  fit() {
    const { left, right, top, bottom } = this.box, room = (pixels) => Math.max(pixels - 2 * Camera.MARGIN, 1);
    this.fitted = Math.min(room(this.element.clientWidth) / (right - left), room(this.element.clientHeight) / (bottom - top), 200);
    Object.assign(this, { scale: this.fitted, x: (left + right) / 2, y: (top + bottom) / 2 });
    this.changed();
    this.untouched = true;
  }

  project(node) {
    return { x: (node.x - this.x) * this.scale + this.width / 2, y: (node.y - this.y) * this.scale + this.height / 2 };
  }

  sees({ x, y }, margin = 0) {
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  // reveal moves only if the node is out of view.
  reveal(node) {
    if (this.sees(this.project(node), -10)) return;
    Object.assign(this, { x: node.x, y: node.y });
    this.changed();
  }

  pan(dx, dy) {
    this.x -= dx / this.scale;
    this.y -= dy / this.scale;
    this.changed();
  }

  // zoom keeps still what lies under the given pixel.
  zoom(factor, { x, y } = { x: this.width / 2, y: this.height / 2 }) {
    const scale = Math.min(Math.max(this.scale * factor, this.fitted), 20000);
    const shift = 1 / this.scale - 1 / scale;
    this.x += (x - this.width / 2) * shift;
    this.y += (y - this.height / 2) * shift;
    this.scale = scale;
    this.changed();
  }

  locate(event) {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  wheel(event) {
    if (event.deltaY > 0 && this.scale <= this.fitted && !event.ctrlKey) return; // nothing to zoom out of, so the page scrolls
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), this.locate(event));
  }

  press(event) {
    if (event.button !== 0) return;
    this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.locate(event));
    this.dragged = this.pointers.size > 1;
  }

  drag(event) {
    const now = this.locate(event), before = this.pointers.get(event.pointerId);
    if (!before) return this.events.hovered(now);
    if (!this.dragged && apart(now, before) < Camera.DRAG_PIXELS) return;
    this.dragged = true;
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    if (other) this.zoom(apart(now, other) / Math.max(apart(before, other), 1), other);
    else this.pan(now.x - before.x, now.y - before.y);
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && !this.dragged) this.events.clicked(this.locate(event));
  }

  // keys maps each key that moves the camera to what it does.
  keys() {
    const stride = 60, zoomIn = () => this.zoom(1.5);
    return {
      ArrowLeft: () => this.pan(stride, 0), ArrowRight: () => this.pan(-stride, 0),
      ArrowUp: () => this.pan(0, stride), ArrowDown: () => this.pan(0, -stride),
      "+": zoomIn, "=": zoomIn, "-": () => this.zoom(1 / 1.5), 0: () => this.fit(),
    };
  }
}

const apart = (p, q) => Math.hypot(p.x - q.x, p.y - q.y);
