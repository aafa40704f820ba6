// Everything that the page does to the device is a shell command, so that it can be shown, and saved as a script.
import { describe, events, pause } from './api.js';
import { toast } from './notices.js';
import { beginEntry } from './transcript.js';

/** A command keeps its place in the order for this long. After that it is waiting for a busy app. */
const LONGEST_TURN = 2500;

/** @type {Promise<unknown>} */
let previous = Promise.resolve();

/**
 * One word for the shell, whatever the text.
 * @param {string} text
 */
export const quote = text => (/^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/**
 * Runs a button's command, and tells of its failure.
 * @param {string} command
 */
export function act(command) {
  const done = previous.then(async () => {
    const { exitCode, text } = await send(command, 'action', { body: command });
    if (exitCode !== 0) toast(text || `${command} failed.`, true);
  });
  previous = previous.then(() => Promise.race([done, pause(LONGEST_TURN)]));
  return done;
}

/**
 * Sends a request that the server runs as a command, and copies its output to the transcript.
 * @param {string} shown
 * @param {string} path
 * @param {RequestInit} options
 * @returns The exit code, which is null if there was none, and the end of the output.
 */
export async function send(shown, path, options) {
  const entry = beginEntry(shown);
  /** @type {number | null} */
  let exitCode = null;
  let text = '';
  try {
    for await (const [name, value] of events(path, { method: 'POST', ...options })) {
      if (name === 'exit') {
        exitCode = value;
      } else {
        entry.write(value, name);
        text = (text + value).slice(-2000);
      }
    }
    if (exitCode) entry.write(`exit code ${exitCode}\n`, 'note');
  } catch (failure) {
    text = options.signal?.aborted ? 'Stopped.' : describe(failure);
    entry.write(`${text}\n`, 'note');
  }
  return { exitCode, text: text.trim() };
}
