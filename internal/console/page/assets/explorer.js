// Explorer holds what the reader has chosen, and keeps the map, the inspector, the timeline and the table in step with it.
class Explorer {
  selected = NO_NODE;
  awake = null;

  constructor(network) {
    this.network = network;
    this.table = new NodeTable(network, (id) => this.visit(id));
    this.timeline = new Timeline(network, {
      select: (id) => this.select(id),
      scrub: (awake) => {
        this.awake = awake;
        this.draw();
      },
    });
    byId("placement").textContent = network.placement;
    byId("search").addEventListener("input", () => this.search());
    byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && this.selectNextMatch());
    for (const id of ["explorer", "map-help", "shade-control", "zoom"]) byId(id).hidden = !network.drawn;
    if (network.drawn) this.addMap();
  }

  addMap() {
    this.map = new NetworkMap(this.network, (id) => this.select(id), (id) => this.describe(id));
    steerMap(this.map, () => this.selected, (id) => this.select(id));
    byId("focus").addEventListener("change", () => this.table.show(this.columns()));
    for (const id of ["focus", "shade", "show-answer"]) byId(id).addEventListener("change", () => this.select(this.selected));
  }

  show(run) {
    const { trees = [], groups = [], groupsTitle, headline } = run.answer;
    this.run = run;
    this.awake = null;
    this.colours = colourGroups(this.network, groups);
    const options = (titles) => titles.map((title, value) => html("option", { value }, title));
    const choices = trees.length > 1 ? trees.map(({ root }) => plainName(this.network.nodes[root])) : ["all", ...groups.map(({ name }) => name)];
    setChildren(byId("focus"), options(choices));
    byId("focus-title").textContent = trees.length > 1 ? "Routes to" : `Show ${groupsTitle}`;
    byId("focus-control").hidden = trees.length < 2 && groups.length < 3;
    byId("answer-control").hidden = !headline;
    setChildren(byId("shade"), options(this.shadings().map(({ title }) => title)));
    if (trees.length > 0 && !trees[0].next) byId("shade").value = this.shadings().length - 1; // the distances are the whole answer
    this.table.show(this.columns());
    this.timeline.show(run);
    this.select(this.selected);
  }

  tree() {
    return this.run.answer.trees?.[byId("focus").selectedIndex];
  }

  // columns adds the chosen tree, where the run's own columns only count the trees.
  columns() {
    const tree = this.tree(), { nodes } = this.network;
    if (!tree || tree.root === NO_NODE) return this.run.columns;
    return [
      { title: `distance to ${plainName(nodes[tree.root])}`, numeric: true, cells: tree.dist },
      { title: "next hop", cells: tree.next.map((id) => (id === NO_NODE ? "" : plainName(nodes[id]))) },
      ...this.run.columns,
    ];
  }

  shadings() {
    const energy = this.run.columns.filter(({ key }) => key);
    return this.tree() ? [...energy, { title: "distance", cells: this.tree().dist }] : energy;
  }

  describe(id) {
    const { title, cells } = this.map.scene.shading;
    return [html("b", {}, nodeName(this.network.nodes[id])), ` ${title}: ${cells[id] || "none"}`];
  }

  search() {
    const text = byId("search").value;
    this.matches = findNodes(this.network, text);
    this.table.filter(this.matches);
    byId("matches").textContent = text && `${counted(this.matches.length, "node")}${this.matches.length > 0 && this.map ? "; Enter selects" : ""}`;
  }

  selectNextMatch() {
    if (this.matches?.length > 0) this.select(this.matches[(this.matches.indexOf(this.selected) + 1) % this.matches.length]);
  }

  // visit selects a node from far down the page.
  visit(id) {
    this.select(id);
    byId("map").focus();
  }

  select(id) {
    this.selected = id;
    this.table.mark(id);
    this.timeline.mark(id);
    if (!this.map) return;
    const hadFocus = byId("inspector").contains(document.activeElement);
    showInspector(this.network, this.run, this.tree(), id, (other) => this.select(other));
    if (hadFocus) byId("inspector").querySelector("button")?.focus({ preventScroll: true });
    if (id !== NO_NODE) this.map.camera.reveal(this.network.nodes[id]);
    this.draw();
  }

  draw() {
    if (!this.map) return;
    const tree = this.tree();
    const scene = {
      selected: this.selected, awake: this.awake, marked: new Set(), groups: [],
      route: tree?.next && this.selected !== NO_NODE ? routeOf(tree, this.selected) : [],
      ...this.shades(),
      ...(byId("show-answer").checked && this.answer(tree)),
    };
    showLegend(this.network, this.run, scene);
    this.map.show(scene);
  }

  shades() {
    const shading = this.shadings()[byId("shade").selectedIndex];
    const values = shading.cells.map((cell) => (cell ? Number(cell) : null));
    const loads = this.run.messages?.map((counts, edge) => (this.network.edges[edge].leftOut ? null : Math.max(...counts)));
    const nodeScale = makeScale(values), edgeScale = loads && makeScale(loads);
    return {
      shading, nodeScale, edgeScale,
      nodeShade: (id) => nodeScale.shadeOf(values[id]),
      edgeShade: (edge) => (loads ? edgeScale.shadeOf(loads[edge]) : "none"),
    };
  }

  answer(tree) {
    const { marked = [], groups = [], edgesTitle = "in the subgraph" } = this.run.answer, next = tree?.next;
    const hops = next && [...this.network.edges.entries()].filter(([, { a, b }]) => next[a] === b || next[b] === a).map(([edge]) => edge);
    const edges = hops ?? this.run.answer.edges ?? this.run.subgraph;
    const subgraph = this.run.subgraph && new Set(this.run.subgraph), only = byId("focus").selectedIndex - 1;
    return {
      next, edgesTitle,
      edges: edges && new Set(edges),
      cased: edgesTitle === "cut",
      marked: new Set(tree && tree.root !== NO_NODE ? [tree.root] : marked),
      groups: groups.map((group, i) => ({ ...group, colour: this.colours[i] })).filter((_, i) => only < 0 || i === only),
      joins: (edge) => !this.network.edges[edge].leftOut && (!subgraph || subgraph.has(edge)),
    };
  }
}
