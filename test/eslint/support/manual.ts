import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../support/project.js";

const page = readFileSync(join(root, "docs/linting.md"), "utf8").replaceAll("\r\n", "\n");

/** The entries for `stepchain/order` that linting.md writes out, by the names of their constants. */
export const manualEntries = Object.fromEntries(
  [...page.matchAll(/^const (\w+) = (\{\n.*?\n\});$/gms)].map(([, name, written]) => [
    name,
    new Function(`return ${written};`)(),
  ]),
);
