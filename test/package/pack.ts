import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../support/project.js";
import { run } from "./run.js";

/** Packs the checkout once for all of these tests, into a folder outside it where they also work. */
export default async function pack({ provide }) {
  const outside = mkdtempSync(join(tmpdir(), "stepchain-"));
  const name = await run(root, "npm", ["pack", "--silent", "--pack-destination", outside]);
  provide("outside", outside);
  provide("tarball", join(outside, name.trim()));
  return () => rm(outside, { recursive: true, force: true });
}
