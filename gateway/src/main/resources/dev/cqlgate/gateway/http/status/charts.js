// Small line charts of the traffic samples.
import { element } from './text.js';

const LINES = { search: 'Search', read: 'Read', write: 'Write' };
const SIZE = 100;

/** Draws one figure of the samples (rate, p50 or p99) below the caption of a figure element. */
export function drawChart(figure, samples, spanMillis, figureName, format) {
  const end = samples.at(-1)?.time ?? 0;
  // After a start, the time axis grows a minute at a time, so that the lines fill the chart.
  const minutes = Math.max(1, Math.ceil(Math.min(spanMillis, end - (samples[0]?.time ?? 0)) / 60_000));
  const valueOf = (sample, line) => sample?.lines[line][figureName];
  const values = samples.flatMap((sample) => Object.keys(LINES).map((line) => valueOf(sample, line) ?? 0));
  const top = roundUp(Math.max(1, ...values));

  const plot = svg('svg', { viewBox: `0 0 ${SIZE} ${SIZE}`, preserveAspectRatio: 'none', 'aria-hidden': true });
  plot.append(svg('path', { class: 'grid', d: `M0 0H${SIZE}M0 ${SIZE / 2}H${SIZE}M0 ${SIZE}H${SIZE}` }));
  const legend = element('dl', 'legend');
  for (const [line, label] of Object.entries(LINES)) {
    const points = samples.map((sample) => {
      const value = valueOf(sample, line);
      const age = (end - sample.time) / (minutes * 60_000);
      return value == null || age > 1 ? null : [SIZE * (1 - age), SIZE * (1 - value / top)];
    });
    plot.prepend(svg('path', { class: `line ${line}`, d: path(points) }));
    const latest = format(valueOf(samples.at(-1), line));
    legend.append(element('div', line, element('dt', '', label), element('dd', '', latest)));
  }
  const scale = element('div', 'scale', ...[format(top), format(top / 2), '0'].map(tick));
  const times = element('div', 'times', tick(`${minutes} min ago`), tick('now'));
  figure.replaceChildren(figure.firstElementChild, legend, element('div', 'plot', scale, plot, times));
}

/** A null breaks the line. A point between two breaks shows as a dot. */
function path(points) {
  return points
    .map((point, i) => {
      if (!point) return '';
      const at = point.map((coordinate) => coordinate.toFixed(2)).join(' ');
      return points[i - 1] ? `L${at}` : `M${at}h0`;
    })
    .join('');
}

/** Rounds up to a number whose half is round too, for the axis labels. */
function roundUp(value) {
  const magnitude = 10 ** Math.floor(Math.log10(value));
  return magnitude * [1, 2, 3, 4, 6, 8, 10].find((step) => step * magnitude >= value);
}

function tick(text) {
  return element('span', '', text);
}

function svg(tag, attributes) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  return node;
}
