// What the page tells or asks the person.
import { $, field, h } from './dom.js';

const MAX_TOASTS = 3;

/**
 * A failure stays longer, since it has more to say.
 * @param {string} text
 */
export function toast(text, isFailure = false) {
  const close = () => { element.remove(); };
  const element = h('div', { class: isFailure ? 'toast failure' : 'toast' },
    h('p', {}, text), h('button', { class: 'quiet', 'aria-label': 'Dismiss', close }, '×'));
  $('#toasts').append(element);
  if ($('#toasts').children.length > MAX_TOASTS) $('#toasts').firstElementChild?.remove();
  setTimeout(close, isFailure ? 15_000 : 4000);
}

/**
 * @param {string} question
 * @returns {Promise<string | null>} Null if it was cancelled.
 */
export function ask(question, isSecret = false) {
  const dialog = /** @type {HTMLDialogElement} */ ($('#question'));
  $('#question-text').textContent = question;
  Object.assign(field('#answer'), { value: '', type: isSecret ? 'password' : 'text' });
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener(
    'close', () => resolve(dialog.returnValue === 'ok' ? field('#answer').value.trim() : null), { once: true }));
}
