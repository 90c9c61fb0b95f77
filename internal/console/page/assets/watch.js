// Watcher shows a mesh as its gateway last heard of it. It marks what is down as left out, which the map draws as absent.
class Watcher {
  static PAUSE_MS = 1000;
  static MOST_LISTED = 12;
  selected = NO_NODE;

  constructor(network) {
    this.network = network;
    this.table = new NodeTable(network, (id) => this.select(id), "down");
    this.map = new NetworkMap(network, (id) => this.select(id), (id) => [html("b", {}, nodeName(network.nodes[id])), ` ${this.stateOf(id)}`]);
    steerMap(this.map, () => this.selected, (id) => this.select(id));
    byId("placement").textContent = network.placement;
    byId("search").addEventListener("input", () => this.nodes && this.table.filter(findNodes(network, byId("search").value)));
    byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && this.select(findNodes(network, byId("search").value)[0] ?? NO_NODE));
  }

  async follow() {
    const now = await fetch("now").then((answer) => answer.json()).catch(() => ({ error: "ctl watch has ended." }));
    byId("live").classList.toggle("stale", Boolean(now.error));
    if (now.error) this.announce("No news, so the picture is out of date", now.error, "failed");
    else this.show(now);
    setTimeout(() => this.follow(), Watcher.PAUSE_MS);
  }

  announce(headline, facts, mood) {
    if (byId("headline").textContent !== headline) Object.assign(byId("headline"), { textContent: headline, className: mood });
    byId("facts").textContent = facts;
  }

  show({ nodes, gateway }) {
    const { network } = this, first = !this.nodes, misses = (id, peer) => nodes[id].linksDown.includes(peer);
    this.nodes = nodes;
    this.gateway = network.nodes.findIndex(({ name }) => name === gateway);
    nodes.forEach(({ up }, id) => (network.nodes[id].leftOut = !up));
    for (const edge of network.edges) edge.leftOut = !nodes[edge.a].up || !nodes[edge.b].up || misses(edge.a, edge.b) || misses(edge.b, edge.a);
    // A report can be older than the fault that has ended its route.
    this.next = nodes.map(({ next }, id) => (network.ports[id].some(({ to, edge }) => to === next && !network.edges[edge].leftOut) ? next : NO_NODE));
    this.down = [...nodes.keys()].filter((id) => !nodes[id].up);
    this.linksDown = network.edges.filter(({ a, b, leftOut }) => leftOut && nodes[a].up && nodes[b].up);
    this.summarize(gateway);
    if (first) this.table.show(this.columns());
    // Redrawing would take the focus from a reader's keys, or a button from under a click.
    else if (!byId("nodes").querySelector("tbody :focus-visible, tbody :active")) this.table.refresh(this.columns());
    if (!byId("inspector").querySelector(":focus-visible, :active")) this.inspect();
    this.draw();
  }

  reports(id) {
    return this.nodes[id].up && this.nodes[id].age >= 0;
  }

  summarize(gateway) {
    const { nodes, down, linksDown } = this, heard = nodes.filter((_, id) => this.reports(id));
    const faults = [down.length > 0 && counted(down.length, "router"), linksDown.length > 0 && counted(linksDown.length, "link")].filter(Boolean);
    const run = heard.some(({ inRun }) => inRun) ? " A run is in progress." : "";
    this.announce(faults.length > 0 ? `${faults.join(" and ")} down` : "Every router and link is up",
      `As gateway ${plainName({ name: gateway })} has heard. Looking wakes no router.${run}`, faults.length > 0 ? "failed" : "passed");
    const shares = heard.map(({ share }) => share).sort(compare), total = (title, value) => html("div", {}, html("dt", {}, title), html("dd", {}, value));
    setChildren(byId("totals"),
      total("routers up", `${nodes.length - down.length} of ${nodes.length}`),
      total("radio on, median", `${percent(shares[shares.length >> 1])}%`),
      total("radio on, busiest", `${percent(shares.at(-1))}%`),
      total("packets queued", grouped(heard.reduce((sum, { queued }) => sum + queued, 0))),
      total("oldest report", `${Math.round(largest(heard.map(({ age }) => age)))} s`));
  }

  stateOf(id) {
    const node = this.nodes?.[id];
    if (!node) return "";
    if (!node.up) return "down";
    if (node.age < 0) return "no report yet";
    return node.linksDown.length > 0 ? "misses a neighbour" : node.inRun ? "in a run" : "up";
  }

  columns() {
    const cells = (cell) => this.nodes.map((node, id) => (this.reports(id) ? cell(node, id) : ""));
    return [
      { title: "state", cells: this.nodes.map((_, id) => this.stateOf(id)) },
      { title: "next hop to the root", cells: cells((_, id) => (this.next[id] === NO_NODE ? "" : plainName(this.network.nodes[this.next[id]]))) },
      { title: "radio on, %", numeric: true, cells: cells(({ share }) => percent(share)) },
      { title: "packets queued", numeric: true, cells: cells(({ queued }) => String(queued)) },
      { title: "report's age, s", numeric: true, cells: this.nodes.map(({ age }) => (age < 0 ? "" : age.toFixed(0))) },
    ];
  }

  select(id) {
    if (!this.nodes) return;
    this.selected = id;
    this.table.mark(id);
    if (id !== NO_NODE) this.map.camera.reveal(this.network.nodes[id]);
    this.inspect();
    this.draw();
  }

  inspect() {
    const link = (id) => nodeLink(this.network, id, (other) => this.select(other));
    setChildren(byId("inspector"), this.selected === NO_NODE ? this.overview(link) : this.details(this.selected, link));
  }

  overview(link) {
    const { nodes } = this, most = Watcher.MOST_LISTED, heard = [...nodes.keys()].filter((id) => this.reports(id));
    const list = (title, id, items) => items.length > 0 && [html("h3", {}, title),
      html("ul", { id }, items.slice(0, most).map((item) => html("li", {}, item)), items.length > most && html("li", {}, `and ${items.length - most} more`))];
    const top = (title, heading, value, cell) => {
      const ids = heard.filter((id) => value(nodes[id]) > 0).sort((a, b) => value(nodes[b]) - value(nodes[a])).slice(0, 5);
      return ids.length > 0 && [html("h3", {}, title),
        html("table", {}, simpleTable([["router"], [heading, true]], ids.map((id) => html("tr", {}, html("td", {}, link(id)), numberCell(cell(value(nodes[id])))))))];
    };
    return [
      html("h2", {}, "Pick a router"),
      html("p", { class: "quiet" }, "Click one to see its route and its links."),
      list("Down, or cut off from the gateway", "down", this.down.map(link)),
      list("Links down", "links-down", this.linksDown.map(({ a, b }) => [link(a), " – ", link(b)])),
      top("On longest", "radio on, %", ({ share }) => share, percent),
      top("Longest queues", "packets", ({ queued }) => queued, grouped),
    ];
  }

  details(id, link) {
    const { network } = this, route = routeOf(this, id);
    const row = ({ to, edge }) => html("tr", { class: this.next[id] === to && "chosen" }, html("td", {}, link(to)), numberCell(network.edges[edge].weight),
      html("td", { class: network.edges[edge].leftOut && "failed" }, network.edges[edge].leftOut ? "down" : "up"));
    return [
      html("h2", {}, nodeName(network.nodes[id])),
      html("dl", {}, this.columns().map(({ title, cells }) => [html("dt", {}, title), html("dd", {}, cells[id] || "–")])),
      route.length > 1 && [html("h3", {}, `Route: ${counted(route.length - 1, "hop")}`), html("p", { id: "route" }, route.map((stop, i) => [i > 0 && " → ", link(stop)]))],
      network.ports[id].length > 0 && [html("h3", {}, "Links"), html("table", { id: "links" }, simpleTable([["to"], ["weight", true], ["state"]], network.ports[id].map(row)))],
    ];
  }

  draw() {
    const { nodes, network, next } = this, ids = [...nodes.keys()].filter((id) => this.reports(id));
    const shares = nodes.map(({ share }, id) => (this.reports(id) ? Number(percent(share)) : null)), scale = makeScale(shares);
    const scene = {
      selected: this.selected, next, route: this.selected === NO_NODE ? [] : routeOf(this, this.selected),
      edges: new Set([...network.edges.keys()].filter((edge) => next[network.edges[edge].a] === network.edges[edge].b || next[network.edges[edge].b] === network.edges[edge].a)),
      marked: new Set([this.gateway]),
      groups: [{ members: ids.filter((id) => nodes[id].queued > 0), colour: 1 }], joins: () => false,
      nodeShade: (id) => scale.shadeOf(shares[id]), edgeShade: () => 3,
    };
    const { left, middle, right, line, mark, key, ramp } = legendParts;
    setChildren(byId("legend"),
      ramp("Radio on, % of the last 12 periods", "warm", scale),
      key("route to the root", mark("link cool-3", 3, line), mark("arrow cool-3", 0, shapes.arrow(left, right, 5))),
      key("other link", mark("link aside cool-3", 1, line)),
      key("gateway", mark("node marked warm-none", 2, shapes.diamond(middle, 7))),
      key("packets queued", mark("region group-1", 16, shapes.line(middle, middle))),
      key("down", mark("absent dashed", 1.2, line), mark("absent", 2, shapes.cross(middle, 4))));
    this.map.show(scene);
  }
}

const percent = (share) => (100 * share).toFixed(share < 0.001 ? 3 : share < 0.1 ? 2 : 0);

const model = JSON.parse(byId("data").textContent);
byId("subtitle").textContent = model.subtitle;
offerThemes(() => {});
const explorer = new Watcher(withPorts(model.network));
explorer.follow();
