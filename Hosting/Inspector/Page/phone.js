// The phone: which screen shows, the Launcher, Recents, the notifications and the keys.
import { drawActivity, setUpActivity } from './activity.js';
import { act, quote } from './commands.js';
import { $, all, count, h, matcher, setText, sync } from './dom.js';
import { state, watch } from './store.js';

const MAX_ICONS = 120;
const ICONS_WITHOUT_SEARCH = 12;

/** @type {'recents' | 'shade' | null} These two belong to the page: the device has no such screens. */
let overlay = null;

const redraw = watch(['phone', 'apps', 'notifications'], draw);

export function setUpPhone() {
  for (const button of all('[data-run]')) button.addEventListener('click', () => act(button.dataset.run ?? ''));
  $('#back').addEventListener('click', () => (overlay ? show(null) : act('input keyevent BACK')));
  $('#home').addEventListener('click', () => leaveWith('input keyevent HOME'));
  $('#recents-button').addEventListener('click', () => show(overlay === 'recents' ? null : 'recents'));
  $('#shade-button').addEventListener('click', () => show(overlay === 'shade' ? null : 'shade'));
  $('#app-filter').addEventListener('input', redraw);
  setUpActivity();
}

/** @param {typeof overlay} name */
function show(name) {
  overlay = name;
  redraw();
}

/** @param {string} command */
function leaveWith(command) {
  show(null);
  return act(command);
}

function draw() {
  const { phone, notifications = [] } = state;
  if (!phone) return;
  const hadFocus = $('#screen').contains(document.activeElement);
  const below = !phone.top ? 'blank' : phone.top.kind === 'launcher' ? 'launcher' : 'activity';
  const view = phone.awake ? overlay ?? below : 'blank';
  const isNew = $(`#${view}`).hidden;
  for (const each of all('#screen .view')) each.hidden = each.id !== view;
  document.body.classList.toggle('landscape', phone.landscape);
  $('#screen').classList.toggle('off', !phone.awake);
  $('#recents-button').ariaPressed = String(overlay === 'recents');
  $('#shade-button').ariaPressed = String(overlay === 'shade');
  $('#shade-button').classList.toggle('has-some', notifications.length > 0);
  setText('#shade-button', notifications.length ? count(notifications.length, 'notification') : 'No notifications');
  setText('#orientation', phone.landscape ? 'Landscape' : 'Portrait');
  setText('#blank', phone.awake ? 'No activity is showing.' : 'The screen is off. Press Power.');

  if (view === 'launcher') drawLauncher();
  if (view === 'activity' && phone.top) drawActivity(phone.top);
  if (view === 'recents') drawRecents(phone.recents);
  if (view === 'shade') drawShade(notifications);
  sync($('#anr'), phone.notResponding.slice(-1), drawAnr);
  // The button that was pressed has just gone, and would take the keyboard's place with it.
  if (hadFocus && (isNew || document.activeElement === document.body)) {
    $(`#${view}`).tabIndex = -1;
    $(`#${view}`).focus({ preventScroll: true });
  }
}

function drawLauncher() {
  const [apps, matches] = [state.apps ?? [], matcher('#app-filter')];
  $('#app-filter').hidden = apps.length <= ICONS_WITHOUT_SEARCH;
  const found = $('#app-filter').hidden ? apps : apps.filter(app => matches(app.label, app.component));
  sync($('#icons'), found.slice(0, MAX_ICONS), ({ component, label }) =>
    h('button', { class: 'app quiet', title: component, 'data-key': component, tap: () => act(`tap ${quote(component)}`) },
      icon(component, label), h('span', {}, label)));
  setText('#launcher-hint', !apps.length ? 'No app has an icon yet. Drop an APK or an AndroidManifest.xml on this page.'
    : found.length > MAX_ICONS ? `Search for the other ${count(found.length - MAX_ICONS, 'app')}.`
      : found.length ? '' : 'No app matches.');
}

/**
 * An APK's pictures are not read, so an app gets its initial, on a colour of its own.
 * @param {string} component
 * @param {string} label
 */
function icon(component, label) {
  const hue = [...packageOf(component)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 7) * 137 % 360;
  return h('span', { class: 'icon', '--hue': hue, 'aria-hidden': 'true' },
    label.match(/[\p{L}\p{N}]/u)?.[0].toUpperCase() ?? '?');
}

/** @param {string} component */
const packageOf = component => component.split('/')[0];

/** @param {string} component Or a package. */
const labelOf = component =>
  (state.apps?.find(app => app.component === component)
    ?? state.apps?.find(app => packageOf(app.component) === packageOf(component)))?.label ?? packageOf(component);

/** @param {import('./types.js').Phone['recents']} recents */
function drawRecents(recents) {
  const labelled = recents.map(task => ({ ...task, label: labelOf(task.component) }));
  sync($('#recent-list'), labelled, ({ id, component, label, top, size }) =>
    card(`task-${id}`, icon(component, label), label,
      `Task ${id}, ${top ? `${count(size, 'activity', 'activities')}\n${top} on top` : 'no activities left'}`,
      () => leaveWith(`recents open ${id}`), () => act(`recents remove ${id}`)));
}

/** @param {import('./types.js').Notice[]} notifications */
function drawShade(notifications) {
  sync($('#notification-list'), notifications.map(notice => ({ ...notice, label: labelOf(notice.package) })), notice =>
    card(`notification-${notice.number}`, icon(notice.package, notice.label), notice.title,
      `${notice.text}\n${notice.label}${notice.ongoing ? ', ongoing' : ''}`.trim(),
      notice.tappable && (() => leaveWith(`notifications tap ${notice.number}`)),
      !notice.ongoing && (() => act(`notifications dismiss ${notice.number}`))));
}

/**
 * @param {string} key
 * @param {Element} picture
 * @param {string} title
 * @param {string} text
 * @param {false | (() => unknown)} open
 * @param {false | (() => unknown)} remove
 */
function card(key, picture, title, text, open, remove) {
  const body = [picture, h('span', {}, h('strong', {}, title), h('small', {}, text))];
  return h('li', {},
    open ? h('button', { class: 'body quiet', 'data-key': key, open }, ...body) : h('div', { class: 'body' }, ...body),
    remove && h('button', { class: 'quiet', 'aria-label': `Remove ${title}`, remove }, '×'));
}

/** @param {{name: string, reason: string}} anr */
function drawAnr({ name, reason }) {
  return h('div', {}, h('strong', {}, `${name} isn't responding`), h('small', {}, reason), h('div', { class: 'row' },
    h('button', { close: () => act(`anr close ${quote(name)}`) }, 'Close app'),
    h('button', { wait: () => act(`anr wait ${quote(name)}`) }, 'Wait')));
}
