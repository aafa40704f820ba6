// Files in and out: a dropped app is installed, and the session is saved as a script.
import { describe, json } from './api.js';
import { quote, send } from './commands.js';
import { $, field, h } from './dom.js';
import { ask, toast } from './notices.js';

export function setUpFiles() {
  $('#install').addEventListener('click', () => $('#file').click());
  $('#file').addEventListener('change', () => {
    installAll([...field('#file').files ?? []]);
    field('#file').value = '';
  });
  $('#save').addEventListener('click', save);
  document.addEventListener('dragover', event => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    $('#drop').hidden = false;
  });
  $('#drop').addEventListener('dragleave', () => { $('#drop').hidden = true; });
  document.addEventListener('drop', event => {
    $('#drop').hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    installAll([...event.dataTransfer.files]);
  });
}

/** @param {File[]} files */
async function installAll(files) {
  for (const file of files) {
    if (await isReadable(file)) await install(file);
    else toast(`${file.name} cannot be read. For a project folder, start 'serve' with --install.`, true);
  }
}

/** @param {File} file A dropped folder looks like one until it is read. */
const isReadable = file => file.stream().getReader().read().then(() => true, () => false);

/**
 * @param {File} file
 * @param {string} [name] The package's, for a manifest that leaves it to Gradle.
 * @returns {Promise<void>}
 */
async function install(file, name) {
  const query = new URLSearchParams({ name: file.name, ...(name && { package: name }) });
  const shown = `pm install -t ${name ? `--package ${quote(name)} ` : ''}${quote(file.name)}`;
  const { exitCode, text } = await send(shown, `install?${query}`, { body: file });
  if (exitCode === 0) return toast(text.replace(/^Success/, `Installed ${file.name}.`));
  if (name || !text.includes('--package')) return toast(`${file.name} was not installed. ${text}`, true);
  const answer = await ask(`${file.name} does not name its package. Which is it? In a Gradle project, that is the namespace.`);
  if (answer) await install(file, answer);
}

async function save() {
  const button = $('#save');
  if (button.ariaDisabled) return;
  button.ariaDisabled = 'true';
  try {
    /** @type {string} */
    const script = await json('script', { method: 'POST' });
    const href = URL.createObjectURL(new Blob([script], { type: 'text/x-shellscript' }));
    h('a', { href, download: 'session.sh' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    toast(`Saved session.sh. ${script.slice('# '.length, script.indexOf('\n'))}`);
  } catch (failure) {
    toast(describe(failure), true);
  }
  button.ariaDisabled = null;
}
