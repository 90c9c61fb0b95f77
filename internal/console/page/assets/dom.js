// Building the page. Strings only ever become text nodes, so no name can turn into markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  return setChildren(node, children);
}

// setChildren takes nested lists, and passes over what a failed condition left in them.
function setChildren(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

// nodeName writes a name with its label. Each keeps its direction of writing to itself.
function nodeName(node) {
  return [html("bdi", {}, node.name), node.label && [" (", html("bdi", {}, node.label), ")"]];
}

// plainName is nodeName for places that take no elements.
const plainName = (node) => `\u2068${node.name}\u2069` + (node.label ? ` (\u2068${node.label}\u2069)` : "");

function nodeLink(network, id, select) {
  return html("button", { type: "button", class: "link", click: () => select(id) }, nodeName(network.nodes[id]));
}

function simpleTable(headings, rows) {
  const heading = ([title, numeric]) => html("th", { scope: "col", class: numeric && "number" }, title);
  return [html("thead", {}, html("tr", {}, headings.map(heading))), html("tbody", {}, rows)];
}

const numberCell = (...content) => html("td", { class: "number" }, content);
