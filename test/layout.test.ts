import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/project.js";

const src = join(root, "src");
const partOf = (path) => relative(src, path).split(sep)[0];

const mayImport = {
  order: [],
  step: ["order"],
  fluent: ["step", "order"],
  machine: ["fluent", "step", "order"],
  compose: [],
  "object-builder": ["compose", "fluent"],
  // The plugin loads only TypeScript. It takes types alone from the other two packages.
  eslint: ["order", "node:path", "typescript", "eslint", "@typescript-eslint/utils"],
  diagram: ["machine", "order"],
  "index.ts": ["compose", "object-builder", "machine", "fluent", "step", "order"],
  transaction: ["index.js"],
};

test("imports point one way, and outside the lint plugin the only package is type-fest", () => {
  const files = readdirSync(src, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const imports = files.flatMap((name) => {
    const file = join(src, name);
    const found = readFileSync(file, "utf8").matchAll(/^(?:import|export|\}).* from "(.*)";$/gm);
    return [...found].map(([, from]) => ({
      name,
      own: partOf(file),
      other: from.startsWith(".") ? partOf(join(file, "..", from)) : from,
    }));
  });
  expect(imports.length).toBeGreaterThan(50);
  const allowed = ({ own, other }) => [own, "type-fest", ...mayImport[own]].includes(other);
  expect(imports.filter((one) => !allowed(one))).toEqual([]);
});
