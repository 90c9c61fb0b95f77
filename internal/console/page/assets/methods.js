// The totals of one run, and the table that sets methods side by side.

const MEASURES = [["awake", "max awake rounds"], ["congestion", "max congestion"], ["rounds", "rounds"], ["messages", "messages"]];

const hasSetup = (method) => Boolean(method.setup) && method.setup.rounds !== "0";

const verdictOf = ({ verdict }) => html("span", { class: verdict }, verdict === "-" ? "not run" : verdict);

function showSummary(run, compared) {
  const headline = run.answer.headline ?? "The answers are in the table below";
  byId("headline").textContent = compared ? `${run.algorithm}: ${headline}` : headline;
  byId("facts").textContent = run.facts.join(" · ");
  const total = (title, ...content) => html("div", {}, html("dt", {}, title), html("dd", {}, content));
  setChildren(byId("totals"),
    MEASURES.map(([key, title]) => total(title, grouped(run.cost[key]), hasSetup(run) && html("small", {}, `+ ${grouped(run.setup[key])} in setup`))),
    total("check", verdictOf(run)));
  setChildren(byId("notes"), run.reason && html("li", { class: "failed" }, run.reason), (run.notes ?? []).map((note) => html("li", {}, note)));
}

// showMethods gets choose, unless there are no runs to draw.
function showMethods(methods, choose) {
  const phases = methods.some(hasSetup) ? ["cost", "setup"] : ["cost"], sized = methods.some(({ nodes }) => nodes);
  const columns = phases.flatMap((phase) => MEASURES.map(([key, title]) => ({ phase, key, title: phase === "cost" ? title : `setup: ${title}` })));
  const first = methods.find(({ cost }) => cost);
  const name = (method) => (choose && method.cost
    ? html("label", {}, html("input", { type: "radio", name: "method", checked: method === first, change: () => choose(method.algorithm) }), " ", method.algorithm)
    : method.algorithm);
  const row = (method) => html("tr", {},
    sized && numberCell(grouped(method.nodes)),
    html("td", { class: "method" }, name(method)),
    method.cost ? columns.map((column) => measureCell(method, column, methods)) : html("td", { colspan: columns.length, class: "quiet" }, method.reason),
    html("td", { title: method.reason }, verdictOf(method)));
  const headings = [sized && ["nodes", true], ["method"], ...columns.map(({ title }) => [title, true]), ["check"]].filter(Boolean);
  setChildren(byId("methods"), simpleTable(headings, methods.map(row)));
  byId("methods-note").textContent = "Bars are logarithmic, and a run's least cost is bold. Setup is paid once per network." + (choose ? " Choose a method to draw it below." : "");
  byId("comparison").hidden = false;
}

function measureCell(method, { phase, key }, methods) {
  if (phase === "setup" && !hasSetup(method)) return numberCell("–");
  const value = Number(method[phase][key]);
  const rivals = methods.filter(({ cost, nodes }) => cost && nodes === method.nodes).map((rival) => Number(rival[phase][key]));
  const bar = html("div", { class: "bar" });
  bar.style.width = `${(100 * Math.log1p(value)) / Math.log1p(Math.max(largest(rivals), 1))}%`;
  return html("td", { class: phase === "cost" && value === smallest(rivals) ? "number best" : "number" }, grouped(method[phase][key]), bar);
}
