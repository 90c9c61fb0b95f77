// Starts the page.

const model = JSON.parse(byId("data").textContent);
byId("subtitle").textContent = model.subtitle;

let explorer;
if (model.runs) {
  byId("run").hidden = false;
  explorer = new Explorer(withPorts(model.network));
}

function choose(algorithm) {
  const run = model.runs.find((each) => each.algorithm === algorithm);
  showSummary(run, Boolean(model.methods));
  explorer.show(run);
}

if (model.methods) showMethods(model.methods, explorer && choose);
if (explorer) choose(model.runs[0].algorithm);
// A link that ends in #node=NAME opens with that node selected.
const linked = new URLSearchParams(location.hash.slice(1)).get("node");
if (explorer && linked) explorer.select(findNodes(explorer.network, linked)[0] ?? NO_NODE);
if (model.crossovers) {
  const lines = model.crossovers.length > 0 ? model.crossovers : ["No method overtakes another at these sizes."];
  setChildren(byId("crossovers"), lines.map((line) => html("li", {}, line)));
  byId("growth").hidden = false;
}

// A canvas does not follow the style sheet, so a change of theme paints the timeline again.
offerThemes(() => explorer?.timeline.paint());
