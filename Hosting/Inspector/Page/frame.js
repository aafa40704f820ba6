// The page around the panels: tabs, theme and keys.
import { $, all } from './dom.js';
import { redraw } from './store.js';

const THEMES = ['system', 'light', 'dark'];

const tabs = all('[role=tab]');

export function setUpFrame() {
  for (const tab of tabs) tab.addEventListener('click', () => select(tab));
  $('[role=tablist]').addEventListener('keydown', moveAmongTabs);
  select(tabs.find(tab => tab.textContent === sessionStorage.getItem('tab')) ?? tabs[0]);

  $('#expand').addEventListener('click', () => {
    $('#overview').hidden = !$('#overview').hidden;
    $('#expand').ariaPressed = String($('#overview').hidden);
  });

  setTheme(localStorage.getItem('theme'));
  $('#theme').addEventListener('click', () =>
    setTheme(THEMES[(THEMES.indexOf(document.documentElement.className) + 1) % THEMES.length]));

  for (const button of all('[data-shortcut]')) {
    button.ariaKeyShortcuts = button.dataset.shortcut ?? null;
    button.title = `Key: ${button.dataset.shortcut?.toUpperCase()}`;
  }
  document.addEventListener('keydown', pressShortcut);
}

/** @param {HTMLElement} chosen */
function select(chosen) {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    panelOf(tab).hidden = tab !== chosen;
  }
  sessionStorage.setItem('tab', chosen.textContent ?? '');
  redraw();
  panelOf(chosen).dispatchEvent(new Event('shown'));
}

/** @param {HTMLElement} tab */
const panelOf = tab => $(`#${tab.getAttribute('aria-controls')}`);

/** @param {KeyboardEvent} event */
function moveAmongTabs(event) {
  const now = tabs.findIndex(tab => tab.ariaSelected === 'true');
  const next = { ArrowLeft: now - 1, ArrowRight: (now + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  const tab = next === undefined ? undefined : tabs.at(next);
  if (!tab) return;
  event.preventDefault();
  select(tab);
  tab.focus();
}

/** @param {string | null} name */
function setTheme(name) {
  const theme = THEMES.find(each => each === name) ?? THEMES[0];
  document.documentElement.className = theme;
  $('#theme').textContent = `Theme: ${theme}`;
  localStorage.setItem('theme', theme);
}

/** @param {KeyboardEvent} event */
function pressShortcut(event) {
  const isTyping = event.target instanceof Element
    && event.target.closest('input:not([type=checkbox], [type=range]), select, dialog');
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  const button = all('[data-shortcut]').find(each => each.dataset.shortcut === event.key.toLowerCase());
  if (!button) return;
  event.preventDefault();
  button.focus();
  button.click();
}
