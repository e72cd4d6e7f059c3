// Each run takes some suites again, on other versions of the clients.
//   only      the tests to take, by their full names
//   swaps     for a package, the one to load in its place, and the folder of test/ that installs it
//   passesOn  titles under which tests must have passed
//   server    whether it needs PostgreSQL

const shared = [
  "atomicity",
  "execute",
  "increment",
  "locks",
  "matched",
  "own-query",
  "rows",
  "values",
];
const drizzle = ["drizzle/transactions", "drizzle/values"];

const postgres4 = { postgres: ["postgres-4", "dependencies"] };
const drizzle1 = { "drizzle-orm": ["drizzle-orm-1", "dependencies"] };
const fromNode22 = (...names) => Object.fromEntries(names.map((name) => [name, [name, "node22"]]));

export const runs = {
  "Node 22": {
    suites: shared,
    swaps: fromNode22("kysely"),
    passesOn: ["node:sqlite", "Kysely on SQLite", "Kysely on PGlite"],
  },
  "postgres.js 4": {
    suites: [...shared, ...drizzle, "custom", "differential", "explain", "settings"],
    only: /postgres\.js|inPostgresJs/,
    swaps: postgres4,
    passesOn: ["Kysely on postgres.js", "Drizzle on postgres.js", "the manual's inPostgresJs"],
    server: true,
  },
  "Drizzle 1.0": {
    suites: drizzle,
    swaps: drizzle1,
    passesOn: ["Drizzle on PGlite", "Drizzle on better-sqlite3"],
  },
  "Drizzle 1.0 on postgres.js 4": {
    suites: drizzle,
    only: /postgres\.js/,
    swaps: { ...drizzle1, ...postgres4 },
    passesOn: ["Drizzle on postgres.js"],
    server: true,
  },
  "Prisma 7": {
    suites: ["custom"],
    only: /inPrisma/,
    swaps: fromNode22("@prisma/adapter-pg"),
    passesOn: ["the manual's inPrisma"],
    server: true,
  },
  Neon: {
    suites: drizzle,
    only: /neon-serverless/,
    swaps: fromNode22("@neondatabase/serverless", "ws"),
    passesOn: ["Drizzle on neon-serverless"],
    server: true,
  },
  libSQL: {
    suites: [...shared, "differential"],
    only: /^libSQL/,
    swaps: fromNode22("@libsql/client"),
    passesOn: ["libSQL"],
  },
};
