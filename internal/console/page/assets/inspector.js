// The inspector tells all about the selected node, or else where the run was dearest.

const MOST_NEIGHBOURS = 200, MOST_HOPS = 40;

function showInspector(network, run, tree, id, select) {
  const context = { network, run, tree, id, link: (other) => nodeLink(network, other, select) };
  setChildren(byId("inspector"), id === NO_NODE ? overview(context) : nodeDetails(context));
}

function overview({ network, run, tree, link }) {
  const top = (values) => [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, 5);
  const awake = run.columns.find(({ key }) => key === "awake").cells;
  const loads = (run.messages ?? []).map((counts) => Math.max(...counts));
  const nodeRow = (id) => html("tr", {}, html("td", {}, link(id)), numberCell(grouped(awake[id])));
  const linkRow = (edge) => {
    const { a, b } = network.edges[edge], [there, back] = run.messages[edge];
    return html("tr", {}, html("td", {}, link(there >= back ? a : b), " → ", link(there >= back ? b : a)), numberCell(grouped(loads[edge])));
  };
  return [
    html("h2", {}, "Pick a node"),
    html("p", { class: "quiet" }, tree?.next ? "Click one to see its route, and why its next hop won." : "Click one to see its answer and its links."),
    html("h3", {}, "Awake longest"),
    new Set(awake.filter(Boolean)).size === 1
      ? html("p", {}, `All alike: ${counted(awake.find(Boolean), "round")} each.`)
      : html("table", {}, simpleTable([["node"], ["awake rounds", true]], top(awake).filter((id) => awake[id]).map(nodeRow))),
    loads.length > 0 && [html("h3", {}, "Busiest links"), html("table", {}, simpleTable([["link"], ["messages", true]], top(loads).map(linkRow)))],
  ];
}

function nodeDetails(context) {
  const { network, run, tree, id } = context, node = network.nodes[id];
  const heading = html("h2", {}, nodeName(node));
  if (node.leftOut) return [heading, html("p", {}, "This node was down, so the run left it out.")];
  return [
    heading,
    html("dl", {}, run.columns.map(({ title, cells }) => [html("dt", {}, title), html("dd", {}, cells[id] || "–")])),
    tree && routeDetails(context),
    network.ports[id].length > 0 && [html("h3", {}, "Links"), linksTable(context)],
  ];
}

function routeDetails(context) {
  const { network, run, tree, id, link } = context;
  if (!tree.dist[id]) return html("p", {}, "It has no route: none exists, or a limit of the run left it out.");
  if (!tree.next) return html("p", { class: "quiet" }, "This method estimates distances, and gives no next hops.");
  if (tree.next[id] === NO_NODE) return html("p", {}, tree.root === NO_NODE ? "It is a source, so it needs no next hop." : "It is the destination.");
  const route = routeOf(tree, id), stops = route.length > MOST_HOPS ? [...route.slice(0, MOST_HOPS / 2), null, ...route.slice(-MOST_HOPS / 2)] : route;
  const offers = offersTo(network, tree, run.answer.metric, id);
  return [
    html("h3", {}, "Why ", nodeName(network.nodes[tree.next[id]]), " is the next hop"),
    html("p", { id: "why" }, explain(offers, run.answer.metric)),
    offersTable(context, offers),
    html("h3", {}, `Route: ${counted(route.length - 1, "hop")}, distance ${tree.dist[id]}`),
    html("p", { id: "route" }, stops.map((stop, i) => [i > 0 && " → ", stop === null ? "…" : link(stop)])),
  ];
}

function explain(offers, metric) {
  const chosen = offers.find((offer) => offer.chosen);
  if (!chosen || chosen.total === null) return "It has no route to offer, so the answer is wrong.";
  if (offers[0].rank < 0) return "Another neighbour offers better, so this is not a shortest route.";
  const rule = { weight: "the least distance", hops: "the fewest hops", "hops-then-weight": "the fewest hops, and among those the least weight" }[metric];
  const ties = offers.filter((offer) => offer.rank === 0).length - 1, runnerUp = offers[1];
  if (ties > 0) return `It offers ${rule}, tied with ${counted(ties, "other neighbour")}. The method broke the tie.`;
  if (!runnerUp || runnerUp.total === null) return "It is the only neighbour with a route to offer.";
  if (runnerUp.hops > chosen.hops) return `It offers ${rule}: the next best takes ${counted(runnerUp.hops - chosen.hops, "more hop")}.`;
  return `It offers ${rule}: ${decimal(runnerUp.total - chosen.total)} less than the next best.`;
}

function offersTable({ tree, link }, offers) {
  const row = ({ to, step, total, hops, chosen, rank }) => html("tr", { class: chosen && "chosen" },
    html("td", {}, link(to)),
    tree.hops && numberCell(total === null ? "–" : String(hops)),
    numberCell(total === null ? "no route" : `${tree.dist[to]} + ${step}`),
    numberCell(total === null ? "–" : decimal(total)),
    html("td", { class: "outcome" }, chosen ? "won" : rank === 0 && "tie"));
  const headings = [["neighbour"], tree.hops && ["hops", true], ["its distance + link", true], ["offer", true], [""]].filter(Boolean);
  return [html("table", { id: "offers" }, simpleTable(headings, offers.slice(0, MOST_NEIGHBOURS).map(row))), andMore(offers)];
}

function linksTable({ network, run, id, link }) {
  const row = ({ to, edge }) => {
    const { a, weight, leftOut } = network.edges[edge], counts = run.messages?.[edge];
    const traffic = counts && (a === id ? counts : counts.toReversed()).map((count) => numberCell(leftOut ? "down" : grouped(count)));
    return html("tr", {}, html("td", {}, link(to)), numberCell(weight), traffic);
  };
  const headings = [["to"], ["weight", true], ...(run.messages ? [["sent", true], ["sent back", true]] : [])];
  return [html("table", { id: "links" }, simpleTable(headings, network.ports[id].slice(0, MOST_NEIGHBOURS).map(row))), andMore(network.ports[id])];
}

function andMore(neighbours) {
  return neighbours.length > MOST_NEIGHBOURS && html("p", { class: "quiet" }, `and ${grouped(neighbours.length - MOST_NEIGHBOURS)} more`);
}
