// The top activity's screen: a stand-in with its controls, a C# activity's own text, or the chooser.
import { act, quote } from './commands.js';
import { $, all, breakable, field, h, matcher, onSubmit, prose, setText, sync } from './dom.js';
import { state, watch } from './store.js';
import { stateChip } from './tasks.js';

/** Each FLAG_ACTIVITY_ constant that changes where an activity goes, or how long it stays. */
const FLAGS = {
  NEW_TASK: 0x10000000,
  CLEAR_TOP: 0x4000000,
  SINGLE_TOP: 0x20000000,
  CLEAR_TASK: 0x8000,
  MULTIPLE_TASK: 0x8000000,
  NEW_DOCUMENT: 0x80000,
  NO_HISTORY: 0x40000000,
  TASK_ON_HOME: 0x4000,
  REORDER_TO_FRONT: 0x20000,
  FORWARD_RESULT: 0x2000000,
  EXCLUDE_FROM_RECENTS: 0x800000,
  RESET_TASK_IF_NEEDED: 0x200000,
};

export function setUpActivity() {
  for (const name of Object.keys(FLAGS)) $('#flags').append(h('label', {}, h('input', { type: 'checkbox', name }), name));
  $('#activity-filter').addEventListener('input', watch(['activities'], drawList));
  $('#activity-list').addEventListener('dblclick', start);
  $('#activity-list').addEventListener('keydown', event => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    start();
  });
  onSubmit('#start-form', start);
  onSubmit('#text-form', () => act(`input text ${quote(take('#text-input'))}`));
  onSubmit('#click-form', () => act(`app click ${quote(take('#click-target'))}`));
}

/** @param {import('./types.js').Top} top */
export function drawActivity(top) {
  const isChooser = top.kind === 'chooser';
  // The first line is a stand-in's name, or the chooser's title.
  const lines = (top.text ?? '').split('\n').slice(top.kind === 'code' ? 0 : 1);
  setText('#app-label', isChooser ? 'Open with' : top.label);
  sync($('#app-state'), [top.state], stateChip);
  sync($('#app-component'), [top.component], name => h('span', {}, ...breakable(name)));
  sync($('#app-text'), [lines.join('\n')], text => h('span', {}, ...prose(text)));
  $('#app-text').hidden = $('#text-form').hidden = $('#app-actions').hidden = isChooser;
  $('#choices').hidden = !isChooser;
  $('#start-form').hidden = top.kind !== 'stand-in';
  $('#click-form').hidden = top.kind !== 'code';
  sync($('#choices'), isChooser ? choicesIn(lines) : [], ({ label, component }) =>
    h('div', {}, h('strong', {}, label), h('small', {}, component), h('div', { class: 'row' },
      h('button', { pick: () => act(`chooser pick ${quote(component)}`) }, 'Just once'),
      h('button', { pick: () => act(`chooser pick ${quote(component)} --always`) }, 'Always'))));
}

/** @param {string[]} lines As the `chooser` command prints them. */
const choicesIn = lines => [...lines.join('\n').matchAll(/^\d+ {2}(.*?) {2}(\S+\/\S+)$/gms)]
  .map(([, label, component]) => ({ label, component }));

function drawList() {
  const [list, matches] = [/** @type {HTMLSelectElement} */ ($('#activity-list')), matcher('#activity-filter')];
  const activities = state.activities ?? [];
  // A search that was meant for another app would hide all of this one.
  if (document.activeElement !== $('#activity-filter') && field('#activity-filter').value
    && !activities.some(activity => matches(activity.component))) {
    take('#activity-filter');
    drawList();
    return;
  }
  sync(list, activities.filter(activity => matches(activity.component)), ({ component, launchMode, enabled }) =>
    h('option', { value: component, title: component }, component.slice(component.indexOf('/') + 1),
      launchMode !== 'standard' && ` (${launchMode})`, !enabled && ' (disabled)'));
  if (list.selectedIndex < 0) list.selectedIndex = 0;
}

function start() {
  const component = field('#activity-list').value;
  const ticked = all('#flags :checked').map(box => box.getAttribute('name'));
  const bits = Object.entries(FLAGS).reduce((sum, [name, bit]) => (ticked.includes(name) ? sum | bit : sum), 0);
  if (component) act(`app start -n ${quote(component)}${bits ? ` -f 0x${bits.toString(16)} # ${ticked.join(' ')}` : ''}`);
}

/** @param {string} selector */
function take(selector) {
  const { value } = field(selector);
  field(selector).value = '';
  return value;
}
