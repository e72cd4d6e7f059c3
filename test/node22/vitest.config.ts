import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { runs } from "../transaction/matrix/runs.js";

// Runs some of the transaction suites again, with other versions in place of their packages.

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const { suites, only, swaps = {} } = runs[process.env.STEPCHAIN_MATRIX];

const swapping = {
  name: "swap-packages",
  enforce: "pre",
  resolveId(id, importer) {
    const name = Object.keys(swaps).find((one) => id === one || id.startsWith(`${one}/`));
    if (!name || importer?.endsWith("package.json")) return null;
    const [other, folder] = swaps[name];
    return this.resolve(id.replace(name, other), path(`../${folder}/package.json`));
  },
};

export default defineConfig({
  root: path("../.."),
  plugins: [swapping],
  test: {
    include: suites.map((suite) => `test/transaction/${suite}.test.ts`),
    testNamePattern: only,
    // So that the swaps reach their imports too.
    server: {
      deps: {
        inline: ["kysely-postgres-js", /drizzle-orm\/neon-serverless/],
        external: [/node_modules\/kysely\//],
      },
    },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
