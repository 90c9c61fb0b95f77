// NodeTable lists the nodes that match the search, sorted by any column.
class NodeTable {
  static PAGE = 1000;
  static collator = new Intl.Collator("en", { numeric: true });

  constructor(network, select, absence = "left out") {
    this.absence = absence;
    this.network = network;
    this.select = select;
    this.ids = [...network.nodes.keys()];
    byId("more").addEventListener("click", () => this.fillRows(this.shown + NodeTable.PAGE));
  }

  show(columns) {
    const { nodes } = this.network;
    const labels = nodes.some(({ label }) => label) ? [{ title: "label", cells: nodes.map(({ label }) => label ?? "") }] : [];
    this.columns = [{ title: "node", cells: nodes.map(({ name }) => name) }, ...labels, ...columns];
    this.headings = this.columns.map(({ title, numeric }, index) => html("th", { scope: "col", class: numeric && "number" },
      html("button", { type: "button", click: () => this.sortBy(index) }, title)));
    this.body = html("tbody");
    setChildren(byId("nodes"), html("thead", {}, html("tr", {}, this.headings)), this.body);
    this.sorting = null;
    this.filter(this.ids);
  }

  // refresh takes new cells for the columns that show took, and keeps the order.
  refresh(columns) {
    this.columns.splice(-columns.length, columns.length, ...columns);
    this.filter(this.ids, Math.max(this.shown, NodeTable.PAGE));
  }

  sortBy(index) {
    const descending = this.sorting?.index === index && !this.sorting.descending;
    this.sorting = { index, descending };
    for (const heading of this.headings) heading.removeAttribute("aria-sort");
    this.headings[index].setAttribute("aria-sort", descending ? "descending" : "ascending");
    this.filter(this.ids);
  }

  filter(ids, limit = NodeTable.PAGE) {
    this.ids = ids;
    this.sorted = this.sorting ? ids.toSorted(this.order()) : ids;
    this.fillRows(limit);
  }

  // order puts empty cells last, in either direction.
  order() {
    const { cells, numeric } = this.columns[this.sorting.index], sign = this.sorting.descending ? -1 : 1;
    const keys = numeric ? cells.map(exact) : cells, by = numeric ? compare : NodeTable.collator.compare;
    return (a, b) => compare(!cells[a], !cells[b]) || sign * by(keys[a], keys[b]) || a - b;
  }

  fillRows(limit) {
    this.shown = Math.min(limit, this.sorted.length);
    this.rows = new Map(this.sorted.slice(0, this.shown).map((id) => [id, this.row(id)]));
    setChildren(this.body, [...this.rows.values()]);
    this.mark(this.selected);
    Object.assign(byId("more"), { hidden: this.shown === this.sorted.length, textContent: `Show more (${grouped(this.shown)} of ${grouped(this.sorted.length)})` });
  }

  row(id) {
    const { name, leftOut } = this.network.nodes[id], text = html("bdi", {}, name);
    return html("tr", {},
      html("td", {}, this.network.drawn ? html("button", { type: "button", class: "link", click: () => this.select(id) }, text) : text, leftOut && ` (${this.absence})`),
      this.columns.slice(1).map(({ cells, numeric }) => html("td", { class: numeric && "number" }, cells[id] || "–")));
  }

  mark(id) {
    this.rows.get(this.selected)?.classList.remove("chosen");
    this.selected = id;
    this.rows.get(id)?.classList.add("chosen");
  }
}
