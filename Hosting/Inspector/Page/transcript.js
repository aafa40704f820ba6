// The commands that have run, with their output. Both are bounded: the oldest go first.
import { $, following, h } from './dom.js';

const MAX_ENTRIES = 200;
const MAX_CHARACTERS = 200_000;

const transcript = $('#transcript');

/** @param {string} command */
export function beginEntry(command) {
  const output = h('pre');
  transcript.append(h('div', { class: 'entry' }, h('pre', { class: 'command' }, `$ ${command}`), output));
  if (transcript.children.length > MAX_ENTRIES) transcript.firstElementChild?.remove();
  transcript.scrollTop = transcript.scrollHeight;

  /** @type {{text: string, kind: string}[]} */
  const waiting = [];
  let [size, isDue] = [0, false];

  // Output can come far faster than it can be laid out.
  function flush() {
    isDue = false;
    following(transcript, () => {
      for (const { text, kind } of waiting.splice(0)) {
        output.append(h('span', { class: kind }, text));
        size += text.length;
      }
      while (size > MAX_CHARACTERS && output.firstChild) {
        size -= output.firstChild.textContent?.length ?? 0;
        output.firstChild.remove();
        output.classList.add('cut');
      }
    });
  }

  return {
    /**
     * @param {string} text
     * @param {string} kind output, error or note
     */
    write(text, kind) {
      const joined = (waiting.at(-1)?.kind === kind ? waiting.pop()?.text : '') + text;
      waiting.push({ text: joined.slice(-MAX_CHARACTERS), kind });
      if (joined.length > MAX_CHARACTERS) output.classList.add('cut');
      if (!isDue) setTimeout(flush, 30);
      isDue = true;
    },
  };
}
