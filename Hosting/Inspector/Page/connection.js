// Keeps the stream of updates open, and shows how the connection and the runtime are.
import { Refusal, describe, events, pause, setToken } from './api.js';
import { $, count, setText } from './dom.js';
import { ask, toast } from './notices.js';
import { state, update, watch } from './store.js';

/** The server sends something every 4 s. */
const LONGEST_SILENCE = 12_000;

/** A browser has only six connections to one server, and nobody reads a hidden page. */
const LONGEST_HIDDEN = 60_000;

/** @type {string | null} Why there is no connection. */
let trouble = '';
let systemServer = 0;

const redrawStatus = watch(['status'], drawStatus);

/**
 * @param {() => void} onConnected
 * @param {(entries: import('./types.js').LogEntry[]) => void} onLog
 */
export async function stayConnected(onConnected, onLog) {
  takeTokenFromAddress();
  for (;;) {
    const failure = await listen(onConnected, onLog).catch(error => error);
    trouble = failure instanceof Refusal ? describe(failure) : `${describe(failure)} Trying again…`;
    redrawStatus();
    if (failure instanceof Refusal && failure.status === 401) await askForToken(failure.message);
    else await (document.hidden ? whenVisibilityChanges() : pause(1000));
  }
}

/**
 * @param {() => void} onConnected
 * @param {(entries: import('./types.js').LogEntry[]) => void} onLog
 */
async function listen(onConnected, onLog) {
  const end = new AbortController();
  let [silence, seenAt] = [setTimeout(() => end.abort(), LONGEST_SILENCE), Date.now()];
  try {
    for await (const [name, value] of events('events', { signal: end.signal })) {
      clearTimeout(silence);
      silence = setTimeout(() => end.abort(), LONGEST_SILENCE);
      if (!document.hidden) seenAt = Date.now();
      else if (Date.now() - seenAt > LONGEST_HIDDEN) return;
      if (trouble !== null) {
        [trouble, systemServer, state.status] = [null, 0, undefined];
        onConnected();
        redrawStatus();
      }
      if (name === 'log') onLog(value);
      else update(value);
    }
  } finally {
    clearTimeout(silence);
    end.abort();
  }
}

function takeTokenFromAddress() {
  if (!location.hash.startsWith('#token=')) return;
  setToken(location.hash.slice('#token='.length));
  history.replaceState(null, '', location.pathname);
}

/** @param {string} reason */
async function askForToken(reason) {
  const token = await ask(reason, true);
  if (token !== null) setToken(token);
}

const whenVisibilityChanges = () =>
  new Promise(resolve => document.addEventListener('visibilitychange', resolve, { once: true }));

function drawStatus() {
  const [kind, short, long] = describeStatus();
  $('#status').className = kind;
  setText('#status', short);
  setText('#banner', long);
  $('#banner').hidden = !long;
  document.body.classList.toggle('stale', Boolean(long));
  if (trouble !== null || state.status?.state !== 'up') return;
  if (systemServer && systemServer !== state.status.systemServer)
    toast(`The runtime has restarted. system_server is now pid ${state.status.systemServer}.`);
  systemServer = state.status.systemServer;
}

function describeStatus() {
  const { status } = state;
  if (trouble) return ['bad', 'Disconnected', trouble];
  switch (status?.state) {
    case 'up': return ['good', `Running on ${count(status.nodes.length, 'node')}`, ''];
    case 'restarting': return ['warn', 'Restarting', 'The runtime is restarting. This is how it was before.'];
    case 'stalled': return ['warn', 'Not answering', `${status.detail} The Watchdog restarts a runtime that hangs.`];
    case 'down': return ['bad', 'Down', `The runtime is down: ${status.detail}`];
    default: return ['', 'Connecting', ''];
  }
}
