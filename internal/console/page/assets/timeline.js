// Timeline shows a row for each node and a column for each round, or for each stretch of rounds in a long run.
class Timeline {
  static MOST_COLUMNS = 600;
  static MOST_ROWS = 240;

  // events has select(id) and scrub(awake), which gets a set of nodes, or null for the whole run.
  constructor(network, events) {
    this.network = network;
    this.events = events;
    this.slider = byId("round");
    this.slider.addEventListener("input", () => this.scrub());
    byId("order").addEventListener("change", () => this.sortRows());
    const rows = byId("awake-rows");
    rows.addEventListener("click", ({ offsetX, offsetY }) => {
      this.slider.value = 1 + Math.floor((offsetX / rows.clientWidth) * this.columns);
      this.scrub();
      events.select(this.order[Math.min(Math.floor((offsetY / rows.clientHeight) * this.order.length), this.order.length - 1)]);
    });
  }

  show(run) {
    this.rounds = Number(run.cost.rounds);
    this.spells = this.rounds > 0 ? run.spells : null;
    byId("timeline-chart").hidden = byId("order-control").hidden = !this.spells;
    if (!this.spells) {
      byId("timeline-note").textContent = this.rounds > 0 ? "The result has no timeline: its network is too large, or it predates them." : "No node had to wake.";
      return;
    }
    this.stride = Math.ceil(this.rounds / Timeline.MOST_COLUMNS);
    this.columns = Math.ceil(this.rounds / this.stride);
    this.offerOrders(run.answer.trees?.length === 1 && run.answer.trees[0].dist.map(exact));
    Object.assign(this.slider, { max: this.columns, value: 0 });
    setChildren(byId("round-axis"), html("span", {}, "round 0"), html("span", {}, `round ${grouped(BigInt(run.cost.rounds) - 1n)}`));
    this.sortRows();
    this.scrub();
  }

  offerOrders(distances) {
    this.orders = [
      ["first waking", (a, b) => this.byWaking(a, b)],
      distances && ["distance", (a, b) => compare(distances[a] === null, distances[b] === null) || compare(distances[a], distances[b])],
      ["name", (a, b) => a - b],
    ].filter(Boolean);
    setChildren(byId("order"), this.orders.map(([title]) => html("option", {}, title)));
    // Where most nodes wake briefly at the start, that says nothing about what follows.
    const early = this.spells.filter((spells) => spells.length > 1 && spells[0][1] <= this.rounds / 100).length;
    byId("order").selectedIndex = 2 * early > this.spells.length ? 1 : 0;
  }

  sortRows() {
    this.order = [...this.spells.keys()].filter((id) => !this.network.nodes[id].leftOut).sort(this.orders[byId("order").selectedIndex][1]);
    this.paint();
    this.mark(this.selected);
  }

  // byWaking orders nodes by their first spells, so that a wave through the network shows as a slope.
  byWaking(a, b) {
    const first = this.spells[a], second = this.spells[b];
    for (let i = 0; i < Math.min(first.length, second.length); i++) {
      const order = first[i][0] - second[i][0] || first[i][1] - second[i][1];
      if (order) return order;
    }
    return second.length - first.length;
  }

  // shares returns, for each cell, the share of its nodes' rounds that they spent awake.
  shares(rows) {
    const { columns, stride, order } = this, shares = new Float64Array(rows * columns), nodesIn = new Array(rows).fill(0);
    const rowOf = (rank) => Math.floor((rank * rows) / order.length);
    order.forEach((_, rank) => nodesIn[rowOf(rank)]++);
    order.forEach((id, rank) => {
      for (const [from, until, awake] of this.spells[id]) {
        for (let column = Math.floor(from / stride); column * stride < until && column < columns; column++) {
          const start = column * stride, end = Math.min(start + stride, this.rounds);
          const overlap = Math.min(until, end) - Math.max(from, start);
          shares[rowOf(rank) * columns + column] += (overlap * awake) / Math.max(until - from, 1) / (end - start) / nodesIn[rowOf(rank)];
        }
      }
    });
    return { shares, nodesIn };
  }

  paint() {
    if (!this.spells) return;
    const rows = Math.min(this.order.length, Timeline.MOST_ROWS), { columns } = this, { shares, nodesIn } = this.shares(rows);
    const totals = new Array(columns).fill(0), grid = Timeline.pen("awake-rows", columns, rows);
    shares.forEach((share, cell) => {
      if (share === 0) return;
      const row = Math.floor(cell / columns);
      totals[cell % columns] += share * nodesIn[row];
      grid.globalAlpha = 0.4 + 0.55 * Math.min(share, 1); // one round in a million must still show
      grid.fillRect(cell % columns, row, 1, 1);
    });
    const height = 88, bars = Timeline.pen("awake-count", columns, height), peak = largest(totals);
    bars.globalAlpha = 0.6;
    totals.forEach((total, column) => bars.fillRect(column, height, 1, -Math.ceil((total / peak) * height)));
    byId("timeline-note").textContent = this.describe(rows, peak);
  }

  static pen(id, width, height) {
    const canvas = Object.assign(byId(id), { width, height });
    return Object.assign(canvas.getContext("2d"), { fillStyle: getComputedStyle(canvas).color });
  }

  describe(rows, peak) {
    const coarse = this.spells.filter((spells) => spells.some(([from, until, awake]) => awake < until - from)).length;
    return [
      `Above, how many nodes were awake${this.stride > 1 ? " on average" : ""}: at most ${Number(peak.toPrecision(peak < 100 ? 2 : 5))}.`,
      "Below, the nodes; a stronger colour is more of the time awake. Setup is not shown.",
      this.stride > 1 && `A column is ${grouped(this.stride)} rounds.`,
      rows < this.order.length && `A row is about ${counted(Math.round(this.order.length / rows), "node")}.`,
      coarse > 0 && `Coarsened: ${counted(coarse, "node")} woke too often for each time to be kept, so some awake rounds are spread over a longer stretch. The totals are exact.`,
    ].filter(Boolean).join(" ");
  }

  scrub() {
    const column = this.slider.valueAsNumber - 1, from = column * this.stride, until = Math.min(from + this.stride, this.rounds);
    const within = (id) => this.spells[id].filter((spell) => spell[0] < until && spell[1] > from);
    const awake = column < 0 ? null : new Set(this.order.filter((id) => within(id).length > 0));
    const sure = ([start, end, rounds]) => rounds === end - start || (start >= from && end <= until);
    const when = until - from > 1 ? `rounds ${grouped(from)} to ${grouped(until - 1)}` : `round ${grouped(from)}`;
    const moment = awake ? `${when}: ${[...awake].every((id) => within(id).some(sure)) ? "" : "at most "}${grouped(awake.size)} awake` : "the whole run";
    byId("moment").textContent = moment;
    this.slider.setAttribute("aria-valuetext", moment);
    Timeline.place("round-cursor", "left", "width", column, this.columns);
    this.events.scrub(awake);
  }

  mark(id) {
    this.selected = id;
    if (this.spells) Timeline.place("row-cursor", "top", "height", this.order.indexOf(id), this.order.length);
  }

  static place(id, side, size, index, count) {
    byId(id).hidden = index < 0;
    Object.assign(byId(id).style, { [side]: `${(100 * index) / count}%`, [size]: `${100 / count}%` });
  }
}
