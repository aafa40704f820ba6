// A sequence diagram: a lane per actor, and a row per message.
import { $, h, sync } from './dom.js';
import { state } from './store.js';

/** Few lanes fit on a screen, so the shell, the apps and what starts them come first. The rest follow as they appear. */
const FIRST_LANES = [/^shell$/, /^(?!record:)[^/]*-\d+(\/|$)/, /^activity_task$/, /^activity$/, /^record:/, /^zygote/, /^/];

/** With more, as in a boot, that order would leave the first screen without an arrow. */
const MAX_RANKED = 28;

/** @param {string} lane */
const rank = lane => FIRST_LANES.findIndex(pattern => pattern.test(lane));

/**
 * @param {import('./types.js').Message[]} messages
 * @param {import('./types.js').Trace['lanes']} known
 */
export function drawDiagram(messages, known) {
  const names = [...new Set(messages.flatMap(({ from, to }) => [from, to]))];
  if (names.length <= MAX_RANKED) names.sort((a, b) => rank(a) - rank(b));
  const lanes = new Map(names.map((name, i) => [name, i]));
  const hasNodes = (state.status?.nodes.length ?? 0) > 1;
  $('#diagram').style.setProperty('--lanes', String(Math.max(1, lanes.size)));
  $('#lanes').hidden = $('#arrows').hidden = !messages.length;
  sync($('#lanes'), names.map(name => ({ name, lane: Object.hasOwn(known, name) ? known[name] : undefined, hasNodes })),
    drawLane);
  sync($('#arrows'), messages.map(({ id, name, kind, from, to }) =>
    ({ id, name, kind, from, to, start: lanes.get(from) ?? 0, end: lanes.get(to) ?? 0 })), drawArrow);
}

/**
 * @param {string | undefined} id
 * @param {boolean} scroll
 */
export function markChosen(id, scroll) {
  $('#arrows').querySelector('[aria-selected]')?.removeAttribute('aria-selected');
  const row = document.getElementById(`message-${id}`);
  $('#arrows').setAttribute('aria-activedescendant', row?.id ?? '');
  row?.setAttribute('aria-selected', 'true');
  if (scroll) row?.querySelector('span')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

/** @param {{name: string, lane?: {process: string, pid: number, node: string}, hasNodes: boolean}} actor */
function drawLane({ name, lane, hasNodes }) {
  const [title, owner, kind] = namesOf(name, lane?.process);
  const node = hasNodes && lane && name !== 'shell' && h('small', { class: 'node' }, lane.node);
  return h('div', { class: kind, title: name }, h('div', {}, h('strong', {}, title), h('small', {}, owner), node));
}

/**
 * Lanes are narrow, so an app's actor goes by what it is, above the end of its process's name.
 * @param {string} name
 * @param {string} [process]
 */
function namesOf(name, process) {
  const short = (/** @type {string} */ text) => text.slice(text.lastIndexOf('.') + 1);
  const [record, app] = [name.match(/^record:(.*)-\d+$/), name.match(/^([^/]*)-(\d+)(?:\/(.*))?$/)];
  if (record) return ['record', short(record[1]), 'system'];
  if (app) return [app[3] ?? 'Binder', `${short(app[1])} ${app[2]}`, 'app'];
  return [name.replace(/^.*\/|@.*/g, ''), ...process === 'system_server' ? ['system', 'system'] : ['', 'native']];
}

/** @param {{id: string, name: string, kind: string, from: string, to: string, start: number, end: number}} message */
function drawArrow({ id, name, kind, from, to, start, end }) {
  return h('div', {
    id: `message-${id}`,
    role: 'option',
    'data-id': id,
    'aria-label': `${name}, from ${from} to ${to}`,
    class: `${kind} ${start === end ? 'self' : start < end ? 'right' : 'left'}`,
    '--from': Math.min(start, end),
    '--span': Math.abs(end - start),
  }, h('i'), h('span', {}, name));
}
