// Numbers as text, and text as elements. Users' names reach the page as text nodes, never as HTML.

export const NONE = '–';

const whole = new Intl.NumberFormat('en');
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const rough = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });

export function count(value) {
  return value == null ? NONE : whole.format(value);
}

export function rate(value) {
  return value == null ? NONE : (value < 10 ? rough : short).format(value);
}

export function duration(millis) {
  if (millis == null) return NONE;
  const units = [[3_600_000, 'h'], [60_000, 'min'], [1000, 's']];
  const [size, unit] = units.find(([least]) => millis >= least) ?? [1, 'ms'];
  return `${rate(millis / size)} ${unit}`;
}

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

const shown = new WeakMap();

/** Rebuilds a node's children only when their data has changed, so that a selection survives. */
export function fill(node, items, render) {
  const data = JSON.stringify(items);
  if (shown.get(node) !== data) {
    shown.set(node, data);
    node.replaceChildren(...items.map(render));
  }
}
