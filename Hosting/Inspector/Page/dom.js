// The only way that the page makes elements. A string always becomes a text node, so an app's text stays text.

/** @typedef {Node | string | number | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean | (() => unknown)>} attributes A function is the click handler, and a name
 *   that starts with -- is a CSS variable.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener('click', value);
    else if (name.startsWith('--')) element.style.setProperty(name, String(value));
    else if (value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children) {
    if (child || child === 0) element.append(child instanceof Node ? child : String(child));
  }
  return element;
}

/** @param {string} selector */
export function $(selector) {
  const element = document.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** @param {string} selector */
export const all = selector => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);

/** @param {string} selector An input or a select. */
export const field = selector => /** @type {HTMLInputElement} */ ($(selector));

/**
 * @param {string} selector
 * @param {() => unknown} submit
 */
export function onSubmit(selector, submit) {
  $(selector).addEventListener('submit', event => {
    event.preventDefault();
    submit();
  });
}

/**
 * Leaves equal text alone, so that a selection in it lasts.
 * @param {string} selector
 * @param {string} text
 */
export function setText(selector, text) {
  if ($(selector).textContent !== text) $(selector).textContent = text;
}

/** @type {WeakMap<Element, Map<string, Element>>} */
const drawn = new WeakMap();

/**
 * Gives a parent one child per item, and draws only the items that have changed.
 * @template T
 * @param {Element} parent
 * @param {T[]} items
 * @param {(item: T) => Element} draw It must depend on nothing but the item.
 */
export function sync(parent, items, draw) {
  const [before, after] = [drawn.get(parent), new Map()];
  const restoreFocus = noteFocus(parent);
  for (const item of items) {
    let key = JSON.stringify(item);
    while (after.has(key)) key += '+';
    after.set(key, before?.get(key) ?? draw(item));
  }
  drawn.set(parent, after);
  arrange(parent, new Set(after.values()));
  restoreFocus();
}

/**
 * Makes these the children, and moves no more of them than it must.
 * @param {Element} parent
 * @param {Set<Element>} kept
 */
export function arrange(parent, kept) {
  for (const child of [...parent.children]) {
    if (!kept.has(child)) child.remove();
  }
  let next = parent.firstElementChild;
  for (const child of kept) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * Returns what puts a lost focus back, on the element with the same data-key.
 * @param {Element} parent
 */
export function noteFocus(parent) {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && parent.contains(focused) ? focused.dataset.key : undefined;
  return () => {
    if (key === undefined || document.activeElement !== document.body) return;
    /** @type {HTMLElement | null} */ (parent.querySelector(`[data-key="${CSS.escape(key)}"]`))?.focus({ preventScroll: true });
  };
}

/**
 * Makes a change, and stays at the end if the reader was there.
 * @param {HTMLElement} scroller
 * @param {() => void} change
 */
export function following(scroller, change) {
  const wasAtEnd = isAtEnd(scroller);
  change();
  if (wasAtEnd) scroller.scrollTop = scroller.scrollHeight;
}

/** @param {HTMLElement} scroller */
export const isAtEnd = scroller => scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;

/**
 * @param {number} number
 * @param {string} one
 */
export const count = (number, one, many = `${one}s`) => `${number.toLocaleString('en')} ${number === 1 ? one : many}`;

/**
 * Whether a search field's text is in one of these.
 * @param {string} selector
 */
export function matcher(selector) {
  const wanted = field(selector).value.trim().toLowerCase();
  return (/** @type {string[]} */ ...texts) => !wanted || texts.some(text => text.toLowerCase().includes(wanted));
}

/**
 * A long name with places where a line may break.
 * @param {string} name
 */
export const breakable = name => name.split(/(?<=[./:])/).flatMap(part => [part, h('wbr')]);

/**
 * Text whose lines may also break inside a component's name, before its class.
 * @param {string} text
 */
export const prose = text => (text.length > 5000 ? [text] : text.split(/(?<=\/)/).flatMap(part => [part, h('wbr')]));
