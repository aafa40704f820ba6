// The back stacks, and the reasons behind the last change.
import { $, count, h, prose, sync } from './dom.js';
import { state, watch } from './store.js';

const MAX_TASKS = 40;
const MAX_ACTIVITIES = 50;

export function setUpTasks() {
  watch(['tasks'], () => {
    const { tasks = [], why = [] } = state.tasks ?? {};
    const more = tasks.length > MAX_TASKS ? [tasks.length - MAX_TASKS] : [];
    sync($('#tasks'), [...tasks.slice(0, MAX_TASKS), ...more], task => (typeof task === 'number'
      ? h('p', { class: 'empty' }, `And ${count(task, 'more task')}. The command 'tasks' lists them all.`)
      : drawTask(task)));
    sync($('#why'), why.length ? [why] : [], drawReasons);
  });
}

/** @param {string[]} lines What happened, and then why. */
export const drawReasons = ([what, ...reasons]) =>
  h('div', {}, h('p', {}, ...prose(what)), h('ul', {}, ...reasons.map(reason => h('li', {}, reason))));

/** @param {string} name */
export const stateChip = name => h('span', { class: 'chip', 'data-state': name }, name);

/** @param {import('./types.js').Task} task */
function drawTask({ id, isHome, affinity, display, activities }) {
  const kind = (isHome ? 'home' : affinity ?? 'no affinity') + (display ? `, display ${display}` : '');
  return h('div', { class: 'task' },
    h('h3', {}, `Task ${id} `, h('span', { title: kind }, kind)),
    h('ol', {}, ...activities.slice(0, MAX_ACTIVITIES).map(({ component, name, state: now, pid }) =>
      h('li', { 'data-state': now, title: component },
        h('strong', {}, name), stateChip(now), h('small', {}, pid ? `pid ${pid}` : 'no process')))),
    activities.length > MAX_ACTIVITIES && h('small', {}, `And ${activities.length - MAX_ACTIVITIES} below`));
}
