// Sequential colour scales, in a few steps so that a legend can name each.

const STEPS = 6;

const brief = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

// makeScale takes numbers, with null for none. Each step has a shade from 0 to STEPS-1, and names the values that it holds.
function makeScale(values) {
  const distinct = [...new Set(values)].filter((value) => value !== null).sort(compare);
  const bounds = distinct.length <= STEPS ? distinct : spreadBounds(distinct);
  const label = (value) => (value < 10000 ? String(value) : brief.format(value));
  const steps = bounds.map((bound, i) => {
    const held = distinct.filter((value) => value >= bound && !(value >= bounds[i + 1]));
    return { bound, label: held.length > 0 && [...new Set([label(held[0]), label(held.at(-1))])].join("–") };
  }).filter((step) => step.label);
  // With shades to spare, close values get close ones.
  steps.forEach((step, i) => {
    const proportional = steps.length === 1 ? 2 : Math.round(((STEPS - 1) * (step.bound - steps[0].bound)) / (steps.at(-1).bound - steps[0].bound));
    step.shade = Math.min(Math.max(proportional, i > 0 ? steps[i - 1].shade + 1 : 0), STEPS - steps.length + i);
  });
  return { steps, shadeOf: (value) => (value === null ? "none" : steps.findLast(({ bound }) => bound <= value).shade) };
}

// spreadBounds makes equal steps, or equal ratios where a few values dwarf the others.
function spreadBounds(sorted) {
  const low = sorted[0], high = sorted.at(-1), median = sorted[sorted.length >> 1];
  const base = low > 0 ? low : sorted[1];
  const skewed = base > 0 && median - low < (high - low) / STEPS;
  const bound = (share) => (skewed ? base * (high / base) ** share : low + (high - low) * share);
  return Array.from({ length: STEPS }, (_, i) => (i === 0 ? low : bound(i / STEPS)));
}
