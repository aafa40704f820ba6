// @ts-check
// The rules for the inspector's page, in Hosting/Inspector/Page.
import js from '@eslint/js';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

export default [js.configs.recommended, {
  rules: {
    // tsc knows the browser's globals, and reports every other.
    'no-undef': 'off',
    'no-restricted-properties': ['error', ...markup.map(property => ({ property, message: "An app's text must stay text." }))],
  },
}];
