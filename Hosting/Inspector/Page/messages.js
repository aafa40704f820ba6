// The Messages panel: fetches an action's messages, filters them, and shows the fields of the chosen one.
import { describe, json, pause } from './api.js';
import { drawDiagram, markChosen } from './diagram.js';
import { $, count, field, h, matcher, prose, setText, sync } from './dom.js';
import { state, watch } from './store.js';

/** @typedef {import('./types.js').Message} Message */

/** @type {Record<string, string>} */
const KINDS = {
  call: 'Binder call',
  oneway: 'Oneway Binder call',
  reply: 'Binder reply',
  post: 'Posted to a Handler',
  timer: 'Timeout',
  start: "An actor's start",
  death: 'Death notice',
  message: 'Actor message',
};

/** @type {import('./types.js').Trace} */
let trace = { actions: [], action: null, messages: [], lanes: {} };

/** @type {Message[]} */
let shown = [];

/** @type {string | undefined} */
let chosen;
let [isFetching, isStale] = [false, false];

/** Timeouts add messages to an action long after it, so any change of the device is a reason to look again. */
export const refreshMessages = watch(['trace', 'tasks', 'processes', 'status'], fetchTrace, $('#messages'));

export function setUpMessages() {
  $('#action').addEventListener('change', refreshMessages);
  for (const control of ['#message-filter', '#replies', '#lookups']) $(control).addEventListener('input', draw);
  $('#arrows').addEventListener('click', event =>
    choose(/** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest('[role=option]'))?.dataset.id));
  $('#arrows').addEventListener('keydown', event => {
    if (event.key === 'Escape') choose(undefined);
    const now = shown.findIndex(message => message.id === chosen);
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    choose(shown[Math.max(0, Math.min(shown.length - 1, now + step))]?.id);
  });
}

async function fetchTrace() {
  isStale = true;
  if (isFetching) return;
  for (isFetching = true; isStale;) {
    isStale = false;
    const [began, before, action] = [performance.now(), trace.action, field('#action').value];
    try {
      trace = await json(action ? `trace?action=${action}` : 'trace');
      draw();
      if (trace.action !== before) $('#diagram').scrollTo(0, 0);
    } catch (failure) {
      setText('#message-count', describe(failure));
    }
    await pause(Math.min(2000, 100 + 2 * (performance.now() - began)));
  }
  isFetching = false;
}

function draw() {
  drawActions();
  const [matches, replies, lookups] = [matcher('#message-filter'), field('#replies').checked, field('#lookups').checked];
  shown = trace.messages.filter(({ kind, from, to, name }) => (replies || kind !== 'reply')
    && (lookups || ![from, to].some(lane => lane.startsWith('servicemanager'))) && matches(name, from, to));
  const total = trace.actions.find(action => action.id === trace.action)?.count ?? 0;
  const cut = total > trace.messages.length ? `, from the first ${trace.messages.length.toLocaleString('en')}` : '';
  setText('#message-count', total ? `${shown.length.toLocaleString('en')} of ${count(total, 'message')}${cut}` : '');
  setText('#no-messages', shown.length ? '' : total ? 'The filters hide every message.'
    : 'Do something on the phone, in the shell or through adb. The messages that it causes appear here.');
  $('#trace-off').hidden = state.trace?.isOn !== false;
  drawDiagram(shown, trace.lanes);
  drawChosen(false);
}

function drawActions() {
  const { value } = field('#action');
  const latest = trace.actions.find(action => action.id !== '0');
  sync($('#action'), [{ id: '', label: `Last action${latest ? `: ${latest.label}` : ''}` }, ...trace.actions],
    ({ id, label }) => h('option', { value: id }, label));
  field('#action').value = trace.actions.some(action => action.id === value) ? value : '';
}

/** @param {string | undefined} id */
function choose(id) {
  chosen = id;
  drawChosen(true);
}

/** @param {boolean} scroll */
function drawChosen(scroll) {
  const message = trace.messages.find(each => each.id === chosen);
  $('#message').hidden = !message;
  markChosen(message?.id, scroll);
  const cause = trace.messages.find(each => each.id === message?.parent);
  sync($('#message'), message ? [message] : [], ({ name, kind, from, to, node, at, took, fields }) => h('div', {},
    h('header', {}, h('h3', {}, name),
      h('button', { class: 'quiet', 'aria-label': 'Close', close: () => choose(undefined) }, '×')),
    h('dl', { class: 'facts' }, ...pair('Kind', KINDS[kind] ?? kind), ...pair('From', from), ...pair('To', to),
      ...pair('Node', node), ...pair('At', `${at.toFixed(2)} ms, for ${took.toFixed(2)} ms`),
      ...(cause ? pair('Cause', h('button', { class: 'link', go: () => choose(cause.id) }, cause.name)) : [])),
    h('dl', { class: 'fields' }, ...fields.flatMap(each => pair(each.name, each.text)))));
}

/**
 * @param {string} name
 * @param {string | Node} value
 */
const pair = (name, value) => [h('dt', {}, name), h('dd', {}, ...value instanceof Node ? [value] : prose(value))];
