import { execFileSync, spawnSync } from "node:child_process";
import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../support/compiler.js";
import { examplesIn, outputOf, promisedOutput, runnable } from "../../support/examples.js";
import { root } from "../../support/project.js";
import { assertions, curried } from "../../support/tsd-assertions.js";

// The manual's examples and the type tests of each release, read from git, on today's package.
// A message may be reworded, so only the lines that must and must not compile are held.

const git = (...args) => execFileSync("git", args, { cwd: root, encoding: "utf8" });
const isInHistory = (commit) =>
  spawnSync("git", ["cat-file", "-e", commit], { cwd: root }).status === 0;

/** The one line that cannot hold, as the manual's upgrade steps say: it lists a step's helpers. */
const listsHelpers = /^expectType<.*"\$if".*$/m;

describe.each(["ee75ca6", "f7f7e1d"])("release %s", (commit) => {
  const hasRelease = isInHistory(commit);
  const paths = hasRelease ? git("ls-tree", "-r", "--name-only", commit).split("\n") : [];
  const read = (path) => git("show", `${commit}:${path}`);
  const examples = paths
    .filter((path) => path.endsWith(".md"))
    .flatMap((path) => examplesIn(path, read(path)));

  test.runIf(hasRelease).each(["5.9", "7"])("compiles on TypeScript %s", async (version) => {
    const typeTests = paths
      .filter((path) => path.startsWith("type-tests/"))
      .map((path) => [basename(path), curried(read(path).replace(listsHelpers, ""))]);
    expect(Math.min(examples.length, typeTests.length)).toBeGreaterThan(10);
    const pages = examples.map(({ name, source }) => [name, source]);
    const files = { ...Object.fromEntries([...pages, ...typeTests]), "assertions.ts": assertions };
    expect(await compile(files, { version, options: { types: ["node"] } })).toEqual([]);
  });

  test.each(runnable(examples))("$name prints what it did", async ({ source }) => {
    expect(await outputOf(source)).toEqual(promisedOutput(source));
  });
});
