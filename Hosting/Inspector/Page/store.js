// The device's state as last pushed, and who draws which part of it.

/** @typedef {import('./types.js').State} State */

/** @type {State} */
export const state = {};

/** @type {{parts: (keyof State)[], draw: () => void, panel?: HTMLElement, isStale: boolean}[]} */
const watchers = [];

/**
 * Draws when one of the parts has changed. A hidden panel waits until it is shown.
 * @param {(keyof State)[]} parts
 * @param {() => void} draw
 * @param {HTMLElement} [panel]
 * @returns What asks for a draw for any other reason.
 */
export function watch(parts, draw, panel) {
  const watcher = { parts, draw, panel, isStale: true };
  watchers.push(watcher);
  return () => {
    watcher.isStale = true;
    redraw();
  };
}

/** @param {State} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const watcher of watchers) watcher.isStale ||= watcher.parts.some(part => part in changes);
  redraw();
}

export function redraw() {
  for (const watcher of watchers) {
    if (!watcher.isStale || watcher.panel?.hidden) continue;
    watcher.isStale = false;
    watcher.draw();
  }
}
