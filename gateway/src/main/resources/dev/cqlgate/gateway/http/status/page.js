// Asks the gateway for its status every two seconds, and shows it.
import { drawChart } from './charts.js';
import { showIndexes } from './indexes.js';
import { duration, element, fill, rate } from './text.js';

const INTERVAL_MILLIS = 2000;
const TIMEOUT_MILLIS = 15_000;
// Not relative: fetch refuses a URL that has inherited a login from the address bar.
const REPORT_URL = new URL('status.json', location.origin + location.pathname);

const byId = (id) => document.getElementById(id);

function show(report) {
  byId('version').textContent = report.version;
  showHealth(report.health.status, consequence(report.health));
  for (const [figure, format] of Object.entries({ rate, p50: duration, p99: duration })) {
    drawChart(byId(figure), report.traffic, report.trafficSpanMillis, figure, format);
  }
  for (const kind of ['cassandra', 'solr', 'gateways']) {
    showServers(byId(kind), report[kind]);
  }
  showIndexes(byId('indexes'), report.indexes);
  byId('no-indexes').hidden = report.indexes.length > 0;
}

function consequence({ cassandra, solr }) {
  if (cassandra === 'down') return 'Cassandra cannot be reached. The gateway recovers by itself when it is back.';
  if (solr === 'down') return 'Solr cannot be reached. Searches fail, other CQL works, and the indexes catch up when it is back.';
  return '';
}

function showHealth(state, alert) {
  byId('health').textContent = state;
  byId('health').dataset.state = state;
  byId('alert').textContent = alert;
  byId('alert').hidden = !alert;
  document.body.classList.toggle('outdated', state === 'unreachable');
  document.title = state === 'ready' ? 'cqlgate' : `cqlgate: ${state}`;
}

function showServers(card, servers) {
  card.querySelector('h2 span').textContent = `${servers.filter(({ up }) => up).length} of ${servers.length} up`;
  fill(card.querySelector('ul'), servers, ({ address, up, note }) =>
    element(
      'li',
      up ? 'up' : 'down',
      element('span', 'code', address),
      element('small', 'muted', [up ? 'Up' : 'Down', note].filter(Boolean).join(' · ')),
    ),
  );
}

async function refresh() {
  try {
    const response = await fetch(REPORT_URL, { signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
    if (!response.ok) throw new Error(await response.text());
    show(await response.json());
  } catch (error) {
    showHealth('unreachable', `The gateway gives no status (${error.message.trim()}). This is the last that it gave.`);
  }
}

async function poll(first) {
  if (first || !document.hidden) await refresh();
  setTimeout(poll, INTERVAL_MILLIS);
}

poll(true);
