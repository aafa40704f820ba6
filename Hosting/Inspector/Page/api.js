// Requests to the server. EventSource cannot send a token, so server-sent events are read with fetch.

export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} token It lasts as long as the tab. */
export const setToken = token => sessionStorage.setItem('token', token.replace(/[^!-~]/g, ''));

/** @param {unknown} failure */
export const describe = failure => (failure instanceof Refusal ? failure.message : 'The connection to the device was lost.');

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function request(path, options) {
  const token = sessionStorage.getItem('token');
  const response = await fetch(`api/${path}`, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response;
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export const json = async (path, options = {}) => (await request(path, options)).json();

/**
 * @param {string} path
 * @param {RequestInit} options
 * @returns {AsyncGenerator<[name: string, value: any]>}
 */
export async function* events(path, options) {
  const reader = (await request(path, options)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk; reader && !(chunk = await reader.read()).done;) {
    const blocks = (rest + chunk.value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks) {
      const [name, data] = block.split('\n');
      yield [name.slice('event: '.length), JSON.parse(data.slice('data: '.length))];
    }
  }
}

/** @param {number} milliseconds */
export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
