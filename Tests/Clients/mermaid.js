// Has Mermaid's own parser read each file, and prints the kind of diagram that it found.
import { readFileSync } from 'node:fs';
import { argv, stdout } from 'node:process';

// The package's bundle has all that the parser needs. Its dependencies take minutes to install, so .ci/run takes only this.
const bundle = './node_modules/.mermaid/mermaid.esm.min.mjs';
/** @type {{ default: { parse(text: string): Promise<{ diagramType: string }> } }} */
const { default: mermaid } = await import(bundle);

for (const file of argv.slice(2)) {
  stdout.write(`${(await mermaid.parse(readFileSync(file, 'utf8'))).diagramType}\n`);
}
