// What both pages let a reader do.

// steerMap moves the map, and steps through the nodes, by keys and buttons.
function steerMap(map, selected, select) {
  const count = map.network.nodes.length;
  const keys = {
    ...map.camera.keys(),
    n: () => select((selected() + 1) % count),
    p: () => select((Math.max(selected(), 0) + count - 1) % count),
    Escape: () => select(NO_NODE),
  };
  byId("map").addEventListener("keydown", (event) => {
    const action = keys[event.key] ?? keys[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) byId(id).addEventListener("click", keys[key]);
}

// offerThemes calls changed whenever the page has turned light or dark.
function offerThemes(changed) {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  prefersDark.addEventListener("change", changed);
  byId("theme").addEventListener("click", () => {
    const root = document.documentElement, isDark = root.className ? root.className === "dark" : prefersDark.matches;
    root.className = isDark ? "light" : "dark";
    changed();
  });
}
