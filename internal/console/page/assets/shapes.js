// Path data. All marks of one look share one path element, which keeps a large network quick to draw.

const at = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;

const shapes = {
  line: (p, q) => `M${at(p.x, p.y)}L${at(q.x, q.y)}`,
  disc: (p, r) => `M${at(p.x - r, p.y)}a${at(r, r)} 0 1 0 ${at(2 * r, 0)}a${at(r, r)} 0 1 0 ${at(-2 * r, 0)}z`,
  diamond: (p, r) => `M${at(p.x, p.y - r)}l${at(r, r)} ${at(-r, r)} ${at(-r, -r)}z`,
  cross: (p, r) => `M${at(p.x - r, p.y - r)}l${at(2 * r, 2 * r)}m${at(0, -2 * r)}l${at(-2 * r, 2 * r)}`,
  // arrow is a head halfway from p to q.
  arrow(p, q, size) {
    const length = apart(p, q), dx = ((q.x - p.x) / length) * size, dy = ((q.y - p.y) / length) * size;
    const x = (p.x + q.x) / 2, y = (p.y + q.y) / 2, spread = 0.85;
    return `M${at(x + dx, y + dy)}L${at(x - dx - dy * spread, y - dy + dx * spread)}L${at(x - dx + dy * spread, y - dy - dx * spread)}z`;
  },
};

// Layer collects marks by their classes, and draws them in the order of those, so higher shades lie on top.
class Layer {
  looks = new Map();

  add(classes, width, data) {
    if (!this.looks.has(classes)) this.looks.set(classes, { width, marks: [] });
    this.looks.get(classes).marks.push(data);
  }

  paths() {
    return [...this.looks].sort(([a], [b]) => compare(a, b))
      .map(([classes, { width, marks }]) => svg("path", { class: classes, "stroke-width": width.toFixed(2), d: marks.join("") }));
  }
}

// Space hands out room on the screen, so that labels cover neither nodes nor one another.
class Space {
  static CELL = 6;
  taken = new Set();

  cells(x, y, width, height) {
    const cells = [], cell = (pixels) => Math.floor(pixels / Space.CELL);
    for (let i = cell(x); i <= cell(x + width); i++) for (let j = cell(y); j <= cell(y + height); j++) cells.push(i * 4096 + j);
    return cells;
  }

  isFree(...box) {
    return !this.cells(...box).some((cell) => this.taken.has(cell));
  }

  take(...box) {
    for (const cell of this.cells(...box)) this.taken.add(cell);
  }
}
