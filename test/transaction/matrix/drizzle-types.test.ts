import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unexpectedResults } from "../../support/expected-errors.js";
import { root } from "../../support/project.js";

test("the type tests of drizzle() hold on Drizzle 1.0", async () => {
  const source = readFileSync(join(root, "type-tests", "drizzle.test-d.ts"), "utf8")
    .replaceAll('from "drizzle-orm', 'from "drizzle-orm-1')
    // 1.0 has another kind of relations, and a database is typed by those.
    .replace("{ relations, sql }", "{ sql }")
    .replace(", links: relations(users, () => ({}))", "")
    .replace("NodePgDatabase<typeof schema>", "NodePgDatabase");
  const places = ["test/dependencies/node_modules", "node_modules"].map((place) =>
    join(root, place, "drizzle-orm-1"),
  );
  const paths = {
    "drizzle-orm-1": places.map((place) => join(place, "index.d.ts")),
    "drizzle-orm-1/*": places.map((place) => join(place, "*", "index.d.ts")),
  };
  const options = { types: ["node"], paths };
  expect(await unexpectedResults({ "consumer.ts": source }, { options })).toEqual([]);
});
