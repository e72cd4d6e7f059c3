import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { root } from "./project.js";

// PGlite takes seconds to make an empty database, and a fraction of that to load a copy of one.

const manifest = join(root, "node_modules", "@electric-sql", "pglite", "package.json");
const { version } = JSON.parse(readFileSync(manifest, "utf8"));
const copy = join(root, ".scratch", `pglite-${version}.tar`);

async function saveEmptyDatabase() {
  const client = await PGlite.create();
  const files = await client.dumpDataDir("none");
  await client.close();
  // Under another name first, so that a test in another process never reads half of it.
  const unfinished = `${copy}.${process.pid}`;
  mkdirSync(dirname(copy), { recursive: true });
  writeFileSync(unfinished, Buffer.from(await files.arrayBuffer()));
  renameSync(unfinished, copy);
}

/** A new, empty PGlite database in memory. */
export async function emptyPglite() {
  if (!existsSync(copy)) await saveEmptyDatabase();
  return PGlite.create({ loadDataDir: new Blob([readFileSync(copy)]) });
}
