// The processes, with a row per priority and a column per node, and the memory that they share.
import { describe, json } from './api.js';
import { act, quote } from './commands.js';
import { $, breakable, count, field, h, matcher, noteFocus, setText, sync } from './dom.js';
import { state, watch } from './store.js';
import { drawReasons } from './tasks.js';

/** @typedef {import('./types.js').Process} Process */

/** Of one cell, until more are asked for. */
const PAGE = 60;
const MAX_LINKS = 4;

const pressure = field('#pressure');
const redraw = watch(['processes', 'status'], draw, $('#processes'));

/** @type {Map<string, number>} How many the cells of a level show. */
const limits = new Map();

/** @type {{pid: number, name: string} | null} */
let selected = null;
let isDragging = false;

export function setUpProcesses() {
  $('#process-filter').addEventListener('input', redraw);
  pressure.addEventListener('input', () => {
    isDragging = true;
    setText('#memory', `Hold ${size(Number(pressure.value) * 1024)}`);
  });
  pressure.addEventListener('blur', () => { isDragging = false; });
  let latest = 0;
  pressure.addEventListener('change', async () => {
    const mine = ++latest;
    await act(`memory pressure ${pressure.value}M`);
    if (mine !== latest) return;
    isDragging = false;
    redraw();
  });
}

/** @param {number} kibibytes */
const size = kibibytes => `${Math.round(kibibytes / 1024).toLocaleString('en')} MB`;

function draw() {
  if (!state.processes) return;
  const { processes, memory } = state.processes;
  const matches = matcher('#process-filter');
  const found = processes.filter(process => matches(process.name, String(process.pid)));
  const total = count(processes.length, 'process', 'processes');
  setText('#process-count', found.length === processes.length ? total : `${found.length} of ${total}`);
  drawMemory(memory);
  drawMatrix(found, [...new Set([...state.status?.nodes ?? [], ...processes.map(process => process.node)])].sort());
  explain();
}

/** @param {import('./types.js').Memory} memory */
function drawMemory({ total, system, apps, pressure: held, status }) {
  [system, apps, held].forEach((part, i) =>
    $(`#memory-bar :nth-child(${i + 1})`).style.setProperty('--share', `${part / total}`));
  $('#memory-bar').title = `System ${size(system)}, apps ${size(apps)}, pressure ${size(held)}, of ${size(total)}`;
  if (isDragging) return;
  pressure.max = String(Math.floor((total - system) / 1024));
  pressure.value = String(held / 1024);
  pressure.ariaValueText = size(held);
  setText('#memory', `${size(Math.max(0, total - system - apps - held))} free, ${status.toLowerCase()}`);
}

/**
 * @param {Process[]} processes Most important first.
 * @param {string[]} nodes
 */
function drawMatrix(processes, nodes) {
  const restoreFocus = noteFocus($('#matrix'));
  const levels = Map.groupBy(processes, process => process.level);
  sync($('#matrix thead tr'), ['Priority', ...nodes.map(node => `Node ${node}`)], name => h('th', { scope: 'col' }, name));
  sync($('#matrix tbody'), [...levels.keys()].map(level => ({ level, nodes })), ({ level }) =>
    h('tr', { 'data-level': level }, h('th', { scope: 'row' }, level), ...nodes.map(() => h('td', {}, h('ul')))));
  [...levels].forEach(([level, members], row) => nodes.forEach((node, column) => {
    const [here, limit] = [members.filter(process => process.node === node), limits.get(level) ?? PAGE];
    const more = here.length > limit ? [{ level, rest: here.length - limit }] : [];
    sync($(`#matrix tbody tr:nth-child(${row + 1}) td:nth-of-type(${column + 1}) ul`), [...here.slice(0, limit), ...more],
      item => ('rest' in item ? drawMore(item) : drawProcess(item)));
  }));
  restoreFocus();
}

/** @param {{level: string, rest: number}} more */
function drawMore({ level, rest }) {
  const show = () => {
    limits.set(level, (limits.get(level) ?? PAGE) * 4);
    redraw();
  };
  return h('li', {}, h('button', { 'data-key': `more-${level}`, show }, `${rest.toLocaleString('en')} more`));
}

/** @param {Process} process */
function drawProcess({ name, pid, adj, type, uses, usedBy }) {
  const links = [
    ...uses.map(({ kind, component, process, flags }) =>
      ({ flags, text: `→ ${kind === 'binding' ? 'binds' : 'uses'} ${component} in ${process}` })),
    ...usedBy.map(({ kind, component, process, flags }) =>
      ({ flags, text: `← ${component} ${kind === 'binding' ? 'bound' : 'used'} by ${process}` })),
  ];
  return h('li', { class: 'process', 'data-name': name },
    h('button', { class: 'name quiet', title: 'Why this priority?', 'data-key': `why-${pid}`, open: () => select({ pid, name }) },
      h('strong', {}, ...breakable(name)), h('small', {}, `pid ${pid} · adj ${adj} · ${type}`)),
    h('button', { class: 'kill', 'aria-label': `Kill ${name}`, 'data-key': `kill-${pid}`, kill: () => kill(name, pid) }, 'Kill'),
    ...links.slice(0, MAX_LINKS).map(({ flags, text }) => h('small', { class: 'link', title: flags }, ...breakable(text))),
    links.length > MAX_LINKS && h('small', { class: 'link' }, `and ${links.length - MAX_LINKS} more`));
}

/**
 * By name where that is unique, since a saved script meets other pids.
 * @param {string} name
 * @param {number} pid
 */
function kill(name, pid) {
  const isUnique = state.processes?.processes.filter(process => process.name === name).length === 1;
  return act(`kill -9 ${isUnique ? `$(pidof ${quote(name)})` : pid}`);
}

/** @param {typeof selected} process */
function select(process) {
  selected = process?.pid === selected?.pid ? null : process;
  $('#process').hidden = !selected;
  explain();
}

async function explain() {
  const asked = selected;
  if (!asked || state.status?.state !== 'up') return;
  const isAlive = state.processes?.processes.some(process => process.pid === asked.pid);
  const text = await json(`why?${new URLSearchParams({ process: isAlive ? String(asked.pid) : asked.name })}`).catch(describe);
  if (asked !== selected) return;
  sync($('#process'), [[asked.name, text]], ([name, reasons]) => h('div', {},
    h('header', {}, h('h3', {}, ...breakable(name)),
      h('button', { class: 'quiet', 'aria-label': 'Close', 'data-key': 'close', close: () => select(null) }, '×')),
    drawReasons(reasons.trim().split(/\n(?: +- )?/))));
}
