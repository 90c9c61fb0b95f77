// Questions about the network and its routes. Nothing here touches the page.

const NO_NODE = -1;

// withPorts gives each node its neighbours, with the edge to each.
function withPorts(network) {
  const ports = network.nodes.map(() => []);
  network.edges.forEach(({ a, b }, edge) => {
    ports[a].push({ to: b, edge });
    ports[b].push({ to: a, edge });
  });
  return { ...network, ports };
}

// routeOf follows the next hops. It stops at a loop, which a faulty program may have made.
function routeOf(tree, id) {
  const route = new Set();
  for (let at = id; at !== NO_NODE && !route.has(at); at = tree.next[at]) route.add(at);
  return [...route];
}

// offersTo lists what each neighbour offers a node, best first: its distance plus the edge between them.
// An offer's rank is negative if it beats that of the next hop, and 0 if it ties.
function offersTo(network, tree, metric, id) {
  const offers = network.ports[id].filter(({ edge }) => !network.edges[edge].leftOut).map(({ to, edge }) => {
    const step = metric === "hops" ? "1" : network.edges[edge].weight;
    const total = exact(tree.dist[to]) === null || exact(step) === null ? null : exact(tree.dist[to]) + exact(step);
    return { to, step, total, hops: tree.hops ? tree.hops[to] + 1 : 0, chosen: tree.next?.[id] === to };
  });
  const order = (a, b) => compare(a.total === null, b.total === null) || (a.total === null ? 0 : a.hops - b.hops || compare(a.total, b.total));
  const chosen = offers.find((offer) => offer.chosen);
  for (const offer of offers) offer.rank = chosen ? order(offer, chosen) : null;
  return offers.sort((a, b) => order(a, b) || b.chosen - a.chosen || a.to - b.to);
}

// findNodes returns those whose name or label holds the text, with exact matches first.
function findNodes(network, text) {
  const fold = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = fold(text.trim());
  const found = [[], [], []];
  network.nodes.forEach(({ name, label = "" }, id) => {
    const names = [fold(name), fold(label)];
    if (name === text) found[0].push(id);
    else if (wanted && names.includes(wanted)) found[1].push(id);
    else if (names.some((each) => each.includes(wanted))) found[2].push(id);
  });
  return found.flat();
}

const GROUP_COLOURS = 8;

// colourGroups gives groups that touch or overlap different colours, as far as there are enough.
function colourGroups(network, groups) {
  const coloursAt = network.nodes.map(() => []);
  return groups.map(({ members }, index) => {
    const near = new Set(members.flatMap((id) => [id, ...network.ports[id].map(({ to }) => to)]).flatMap((id) => coloursAt[id]));
    let colour = index % GROUP_COLOURS;
    for (let tries = 0; tries < GROUP_COLOURS && near.has(colour); tries++) colour = (colour + 1) % GROUP_COLOURS;
    for (const id of members) coloursAt[id].push(colour);
    return colour;
  });
}
