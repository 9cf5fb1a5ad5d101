// The parsers of `inigram grammar NAME --format js`, behind the runner's protocol for grammars.
// They are NAME.mjs, in the folder that is the first argument.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, dialect] = process.argv.slice(2);
const { parse } = await import(pathToFileURL(resolve(folder, `${dialect}.mjs`)));
console.log(JSON.stringify(parse(readFileSync(0, "utf8"))));
