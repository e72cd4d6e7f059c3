import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const suites = "atomicity,execute,increment,locks,matched,own-query,rows,values";

export default defineConfig({
  root: path("../.."),
  resolve: { alias: { kysely: path("node_modules/kysely/dist/index.js") } },
  test: {
    include: [`test/transaction/{${suites}}.test.ts`],
    env: { STEPCHAIN_NODE22: "yes" },
    // So that the alias reaches its import of Kysely too.
    server: { deps: { inline: ["kysely-postgres-js"], external: [/node_modules\/kysely\//] } },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
