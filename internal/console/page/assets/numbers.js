// Exact arithmetic. A distance may pass 2^53 and have six decimal places, so it is text or a BigInt of millionths.

const PLACES = 6;

// exact returns null for an empty cell, and for anything else that is no number.
function exact(text) {
  const parts = /^(-?\d+)(?:\.(\d+))?(?:[eE]([+-]?\d{1,2}))?$/.exec(text);
  if (!parts) return null;
  const [, whole, fraction = "", exponent = 0] = parts;
  const shift = PLACES + Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  return shift >= 0 ? digits * 10n ** BigInt(shift) : digits / 10n ** BigInt(-shift);
}

function decimal(millionths) {
  if (millionths < 0n) return "-" + decimal(-millionths);
  const digits = millionths.toString().padStart(PLACES + 1, "0");
  const fraction = digits.slice(-PLACES).replace(/0+$/, "");
  return digits.slice(0, -PLACES) + (fraction && "." + fraction);
}

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

const grouped = (count) => BigInt(count).toLocaleString("en");

const counted = (count, noun) => `${grouped(count)} ${noun}${String(count) === "1" ? "" : "s"}`;

const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

const smallest = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
