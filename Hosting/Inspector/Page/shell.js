// The Shell panel's prompt.
import { send } from './commands.js';
import { $, field, onSubmit } from './dom.js';

const input = field('#command');

/** @type {string[]} */
const earlier = [];
let place = 0;

/** @type {AbortController | null} */
let running = null;

export function setUpShell() {
  onSubmit('#shell-form', run);
  $('#interrupt').addEventListener('click', () => {
    running?.abort();
    input.focus();
  });
  input.addEventListener('keydown', event => {
    if (event.key === 'c' && event.ctrlKey && input.selectionStart === input.selectionEnd) running?.abort();
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    place = Math.max(0, Math.min(earlier.length, place + (event.key === 'ArrowUp' ? -1 : 1)));
    input.value = earlier[place] ?? '';
  });
  $('#shell').addEventListener('shown', () => $('#transcript').scrollTo(0, $('#transcript').scrollHeight));
}

async function run() {
  const command = input.value.trim();
  if (running || !command) return;
  place = earlier.push(command);
  input.value = '';
  running = new AbortController();
  $('#interrupt').hidden = false;
  await send(command, 'shell', { body: command, signal: running.signal });
  $('#interrupt').hidden = true;
  running = null;
}
