// NetworkMap draws a scene: the network, with what the explorer has chosen to show on it.
class NetworkMap {
  static MOST_LABELS = 150;
  static LABEL_ROOM = 26;
  static FEW_NODES = 20;
  static LABEL_LETTERS = 24;

  constructor(network, select, describe) {
    this.network = network;
    this.element = byId("map");
    this.camera = new Camera(this.element, network.nodes, {
      moved: () => this.redraw(),
      resized: () => this.draw(),
      clicked: (point) => select(this.nodeAt(point)),
      hovered: (point) => this.hover(this.nodeAt(point), describe),
    });
    this.room = this.usualRoom();
    this.element.addEventListener("pointerleave", () => this.hover(NO_NODE));
  }

  // usualRoom sizes the marks. It is how far a node is from its nearest neighbour, unless long links overstate that.
  usualRoom() {
    const { nodes, ports } = this.network, { left, right, top, bottom } = this.camera.box;
    const nearest = ports.map((own, id) => smallest(own.map(({ to }) => apart(nodes[id], nodes[to])))).sort(compare);
    return Math.min(nearest[nearest.length >> 1], (0.8 * Math.max(right - left, bottom - top, 1)) / Math.sqrt(nodes.length));
  }

  show(scene) {
    this.scene = scene;
    this.draw();
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  nodeAt(point) {
    let nearest = NO_NODE, reach = this.radius + 8;
    this.points.forEach((p, id) => {
      if (apart(p, point) < reach) [nearest, reach] = [id, apart(p, point)];
    });
    return nearest;
  }

  hover(id, describe) {
    this.element.classList.toggle("over-node", id !== NO_NODE);
    byId("tip").hidden = id === NO_NODE;
    if (id !== NO_NODE) setChildren(byId("tip"), describe(id));
  }

  draw() {
    if (!this.scene) return;
    this.points = this.network.nodes.map((node) => this.camera.project(node));
    this.radius = Math.min(Math.max(this.room * this.camera.scale * 0.18 + 1.2, 1.4), 8);
    const layers = [this.regions(), this.route(), ...this.links(), ...this.nodes()];
    setChildren(this.element, layers.map((layer) => layer.paths()), this.labels());
  }

  regions() {
    const layer = new Layer(), { points, network } = this, width = this.radius * 3.6 + 3;
    for (const { members, colour } of this.scene.groups) {
      const inside = new Set(members);
      for (const id of members) {
        layer.add(`region group-${colour}`, width, shapes.line(points[id], points[id]));
        for (const { to, edge } of network.ports[id]) {
          if (to > id && inside.has(to) && this.scene.joins(edge)) layer.add(`region group-${colour}`, width, shapes.line(points[id], points[to]));
        }
      }
    }
    return layer;
  }

  route() {
    const layer = new Layer(), { route } = this.scene;
    for (let i = 1; i < route.length; i++) layer.add("route", this.radius * 1.6 + 6, shapes.line(this.points[route[i - 1]], this.points[route[i]]));
    return layer;
  }

  links() {
    const { scene, points, camera } = this, [under, casings, over, arrows] = [new Layer(), new Layer(), new Layer(), new Layer()];
    const thin = Math.min(Math.max(this.radius * 0.16, 0.6), 1.1), thick = Math.max(this.radius * 0.42, 1.6);
    this.network.edges.forEach(({ a, b, leftOut }, edge) => {
      const p = points[a], q = points[b];
      if (Math.max(p.x, q.x) < 0 || Math.max(p.y, q.y) < 0 || Math.min(p.x, q.x) > camera.width || Math.min(p.y, q.y) > camera.height) return;
      const line = shapes.line(p, q), shade = `cool-${scene.edgeShade(edge)}`;
      if (leftOut) return under.add("absent dashed", 1.2, line);
      if (!scene.edges) return under.add(`link ${shade}`, (thin + thick) / 2, line);
      if (!scene.edges.has(edge)) return under.add(`link aside ${shade}`, thin, line);
      if (scene.cased) casings.add("casing", thick + 4, line);
      over.add(`link answer ${shade}`, thick, line);
      if (scene.next && apart(p, q) > 2 * this.radius + 18) {
        arrows.add(`arrow ${shade}`, 0, scene.next[a] === b ? shapes.arrow(p, q, thick + 1) : shapes.arrow(q, p, thick + 1));
      }
    });
    return [under, casings, over, arrows];
  }

  nodes() {
    const { scene, radius } = this, plain = new Layer(), marked = new Layer();
    const markRadius = scene.marked.size > 20 ? radius * 1.5 + 1 : radius * 1.4 + 5;
    this.points.forEach((p, id) => {
      if (!this.camera.sees(p, 20)) return;
      const shade = scene.awake && !scene.awake.has(id) ? "asleep" : `warm-${scene.nodeShade(id)}`;
      if (this.network.nodes[id].leftOut) plain.add("absent", 2, shapes.cross(p, radius * 0.6 + 2));
      else if (scene.marked.has(id)) marked.add(`node marked ${shade}`, Math.min(markRadius / 4, 2), shapes.diamond(p, markRadius));
      else plain.add(`node ${shade}`, Math.min(radius / 6, 1), shapes.disc(p, radius));
      if (id === scene.selected) marked.add("ring", 2.5, shapes.disc(p, (scene.marked.has(id) ? markRadius : radius) + 4));
    });
    return [plain, marked];
  }

  // labels names the nodes that matter most, and then as many others as there is room for.
  labels() {
    const { scene, points, radius, camera } = this, space = new Space(), labels = [];
    const visible = [...points.keys()].filter((id) => camera.sees(points[id]));
    const roomy = visible.length <= NetworkMap.MOST_LABELS / (this.room * camera.scale < NetworkMap.LABEL_ROOM ? 3 : 1);
    if (visible.length <= 10 * NetworkMap.MOST_LABELS) for (const id of visible) space.take(points[id].x - radius / 2, points[id].y - radius / 2, radius, radius);
    const strong = new Set([scene.selected, ...(scene.marked.size <= 8 ? scene.marked : [])].filter((id) => id !== NO_NODE));
    for (const id of new Set([...strong, ...(roomy ? [...scene.route, ...visible] : [])])) {
      const { name, label } = this.network.nodes[id], { x, y } = points[id], isStrong = strong.has(id);
      const letters = [...(label ?? name)], long = letters.length > NetworkMap.LABEL_LETTERS;
      const text = isStrong ? plainName({ name, label }) : letters.slice(0, NetworkMap.LABEL_LETTERS).join("") + (long ? "…" : "");
      const width = text.replace(/[\u2068\u2069]/g, "").length * (isStrong ? 8 : 6.6), gap = radius + (isStrong ? 7 : 3);
      const corners = [[gap, -gap - 6], [-gap - width, -gap - 6], [gap, gap - 3], [-gap - width, gap - 3]].map(([dx, dy]) => [x + dx, y + dy, width, 9]);
      const fits = (box) => camera.sees({ x: box[0], y: box[1] }) && camera.sees({ x: box[0] + width, y: box[1] + 9 }) && space.isFree(...box);
      const box = corners.find(fits) ?? (isStrong && corners[0]);
      if (!box) continue;
      space.take(...box);
      const leftward = box[0] < x;
      labels.push(svg("text", { x: leftward ? box[0] + width : box[0], y: box[1] + 9, "text-anchor": leftward && "end", class: isStrong && "strong" }, text));
    }
    return roomy ? [labels, this.weights(space, visible.length <= NetworkMap.FEW_NODES)] : labels;
  }

  // weights are written at the selected node, or everywhere if few nodes are in view.
  weights(space, everywhere) {
    const { edges } = this.network;
    if (edges.every(({ weight }) => weight === "1")) return [];
    return edges.filter(({ a, b }) => everywhere || a === this.scene.selected || b === this.scene.selected).map(({ a, b, weight }) => {
      const p = this.points[a], q = this.points[b], length = apart(p, q), width = weight.length * 6.6;
      // Beside the middle, clear of the arrow.
      const x = (p.x + q.x) / 2 + ((q.y - p.y) / length) * (width / 2 + 12), y = (p.y + q.y) / 2 - ((q.x - p.x) / length) * 17;
      if (length < 60 || !this.camera.sees({ x, y }) || !space.isFree(x - width / 2, y - 4, width, 8)) return null;
      space.take(x - width / 2, y - 4, width, 8);
      return svg("text", { x, y: y + 4, class: "weight" }, weight);
    });
  }
}
