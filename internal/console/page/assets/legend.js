// The legend explains every mark that the scene has, and no other.

const legendParts = {
  left: { x: 2, y: 9 }, middle: { x: 13, y: 9 }, right: { x: 24, y: 9 }, line: shapes.line({ x: 2, y: 9 }, { x: 24, y: 9 }),
  mark: (classes, width, d) => svg("path", { class: classes, "stroke-width": width, d }),
  key: (title, ...marks) => html("span", {}, svg("svg", { "aria-hidden": "true" }, marks), title),
  ramp: (title, palette, scale) => html("div", {}, title, html("div", { class: "steps" },
    scale.steps.map(({ shade, label }) => html("span", {}, html("i", { class: `${palette}-${shade}` }), html("span", {}, label))))),
};

function showLegend(network, run, scene) {
  const { left, middle, right, line, mark, key, ramp } = legendParts;
  const { answer } = run, fewGroups = scene.groups.length <= 4;
  setChildren(byId("legend"),
    ramp(`Nodes: ${scene.shading.title}`, "warm", scene.nodeScale),
    scene.edgeScale ? ramp("Links: messages, busier direction", "cool", scene.edgeScale)
      : network.edges.length > 0 && html("span", { class: "quiet" }, "The result has no messages per link."),
    scene.edges && key(scene.edgesTitle, scene.cased && mark("casing", 7, line), mark("link cool-3", 3, line),
      scene.next && mark("arrow cool-3", 0, shapes.arrow(left, right, 5))),
    scene.edges && key("other link", mark("link aside cool-3", 1, line)),
    scene.marked.size > 0 && key(answer.markedTitle, mark("node marked warm-none", 2, shapes.diamond(middle, 7))),
    scene.route.length > 1 && key("its route", mark("route", 10, shapes.line({ x: 6, y: 9 }, { x: 20, y: 9 }))),
    (fewGroups ? scene.groups : [{ colour: 0 }]).map(({ name, colour }) =>
      key(name ? `${answer.groupsTitle} ${name}` : `each patch is a ${answer.groupsTitle}`, mark(`region group-${colour}`, 16, shapes.line(middle, middle)))),
    scene.awake ? key("asleep", mark("node asleep", 1, shapes.disc(middle, 5)))
      : scene.shading.cells.some((cell, id) => !cell && !network.nodes[id].leftOut) && key("none", mark("node warm-none", 1, shapes.disc(middle, 5))),
    [...network.nodes, ...network.edges].some((each) => each.leftOut) && key("left out", mark("absent dashed", 1.2, line), mark("absent", 2, shapes.cross(middle, 4))),
  );
}
