// The boot as a timeline.
import { $, field, h, setText, sync } from './dom.js';
import { state, watch } from './store.js';

export function setUpBoot() {
  $('#every-step').addEventListener('input', watch(['boot'], draw, $('#boot')));
}

function draw() {
  const steps = state.boot ?? [];
  const total = Math.max(0, ...steps.map(step => step.at + step.took));
  const shown = steps.filter(step => field('#every-step').checked || step.depth === 0 || step.failure);
  setText('#boot-total', `${Math.round(total).toLocaleString('en')} ms of real time, from the first step to the last`);
  sync($('#timeline tbody'), shown.map(step => ({ ...step, total })), ({ name, depth, at, took, failure }) =>
    h('tr', { class: failure ? 'failed' : depth ? 'inner' : '' },
      h('th', { scope: 'row', '--depth': depth }, name, failure && h('small', {}, `Failed: ${failure}`)),
      h('td', {}, at.toFixed(1)), h('td', {}, took.toFixed(1)),
      h('td', {}, h('i', { '--at': at / total, '--took': took / total }))));
}
