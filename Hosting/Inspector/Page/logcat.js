// The log, with its filters. While the reader has scrolled up, the view holds still.
import { $, arrange, count, field, h, isAtEnd, matcher, setText } from './dom.js';
import { watch } from './store.js';

/** @typedef {import('./types.js').LogEntry} LogEntry */

const MAX_KEPT = 5000;
const MAX_SHOWN = 500;
const LETTERS = '??VDIWEF';

const log = $('#log');
const redraw = watch([], draw, $('#logcat'));

/** @type {LogEntry[]} */
let entries = [];

/** @type {Map<LogEntry, HTMLElement>} */
let rows = new Map();
let [isFollowing, isDue] = [true, false];

export function setUpLogcat() {
  $('#log-tools').addEventListener('input', follow);
  $('#log-clear').addEventListener('click', clearLog);
  $('#logcat').addEventListener('shown', follow);
  log.addEventListener('scroll', () => {
    if (isFollowing === isAtEnd(log)) return;
    isFollowing = !isFollowing;
    redraw();
  });
}

export function clearLog() {
  entries = [];
  follow();
}

/** @param {LogEntry[]} more */
export function addToLog(more) {
  entries = [...entries, ...more].slice(-MAX_KEPT);
  if (isDue) return;
  isDue = true;
  setTimeout(() => {
    isDue = false;
    redraw();
  }, 80);
}

function follow() {
  isFollowing = true;
  redraw();
}

function draw() {
  if (!isFollowing) {
    setText('#log-count', 'Paused. Scroll to the end to follow');
    return;
  }
  const found = entries.filter(filter());
  const before = rows;
  rows = new Map(found.slice(-MAX_SHOWN).map(entry => [entry, before.get(entry) ?? drawEntry(entry)]));
  arrange(log, new Set(rows.values()));
  log.scrollTop = log.scrollHeight;
  const total = count(found.length, 'entry', 'entries');
  setText('#log-count', found.length > MAX_SHOWN ? `The last ${MAX_SHOWN} of ${total}` : total);
}

function filter() {
  const [buffer, level, pid] = [field('#log-buffer').value, Number(field('#log-level').value), field('#log-pid').value.trim()];
  const buffers = buffer === 'default' ? ['main', 'system', 'crash'] : [buffer];
  const [hasTag, hasText] = [matcher('#log-tag'), matcher('#log-text')];
  return (/** @type {LogEntry} */ entry) => (buffer === 'all' || buffers.includes(entry.buffer)) && entry.priority >= level
    && (!pid || pid === String(entry.pid)) && hasTag(entry.tag) && hasText(entry.text);
}

/** @param {LogEntry} entry */
const drawEntry = ({ time, pid, priority, tag, text }) => h('div', { 'data-level': LETTERS[priority] },
  h('time', {}, time), h('span', {}, pid), h('b', {}, LETTERS[priority]), h('span', { title: tag }, tag), h('span', {}, text));
