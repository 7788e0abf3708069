// A card for each index. Cards are updated in place, so an open field table stays open.
import { NONE, count, duration, element, fill } from './text.js';

export function showIndexes(container, indexes) {
  const existing = new Map([...container.children].map((card) => [card.dataset.table, card]));
  const cards = indexes.map((index, i) => update(existing.get(index.table) ?? newCard(index, i === 0), index));
  if (cards.length !== existing.size || cards.some((card, i) => card !== container.children[i])) {
    container.replaceChildren(...cards);
  }
}

function newCard(index, open) {
  const card = document.getElementById('index').content.firstElementChild.cloneNode(true);
  card.dataset.table = index.table;
  card.querySelector('h3').textContent = index.table;
  card.querySelector('details').open = open;
  return card;
}

function update(card, { state, figures, mappingVersion, fields, notices }) {
  const part = (selector) => card.querySelector(selector);
  part('.badge').textContent = state;
  part('.badge').dataset.state = state;
  part('.documents').textContent = count(figures?.documents);
  part('.backlog').textContent = count(figures?.backlog);
  part('.lag').textContent = duration(figures?.lagMillis);
  part('.rejected').textContent = count(figures?.rejected);
  part('.rejected').classList.toggle('bad', figures?.rejected > 0);
  part('.mapping').textContent = mappingVersion == null ? NONE : `v${mappingVersion}`;

  const progress = figures?.progress;
  part('.build').hidden = progress == null;
  part('progress').value = progress ?? 0;
  part('.build span').textContent = `${Math.floor(100 * (progress ?? 0))}% scanned`;

  const rejections = (figures?.rejections ?? []).map(({ key, reason }) => `Rejected ${key}: ${reason}`);
  fill(part('.notices'), [...notices, ...rejections], (text) => element('p', 'notice', text));

  part('details').hidden = fields.length === 0;
  part('summary').textContent = fields.length === 1 ? '1 field' : `${fields.length} fields`;
  fill(part('tbody'), fields, fieldRow);
  return card;
}

function fieldRow(field) {
  const abilities = [field.searchable, field.sortable, field.facetable, field.multiValued];
  return element(
    'tr',
    '',
    element('td', 'code', field.name),
    element('td', 'code muted', field.cqlType ?? 'copies'),
    element('td', '', field.indexedAs),
    ...abilities.map((able) => element('td', able ? 'good' : 'muted', able ? '✓' : NONE)),
  );
}
