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

function pathsOf(commit) {
  if (spawnSync("git", ["cat-file", "-e", commit], { cwd: root }).status !== 0) {
    throw new Error(`Release ${commit} is not in this clone. Run \`git fetch --unshallow\``);
  }
  return git("ls-tree", "-r", "--name-only", commit).split("\n");
}

/** What an error says, without the advice that follows its cause. */
const withoutAdvice = (line) =>
  line.replace(/(the chain has finished|detached from its step)\..*/, "$1");

/**
 * The two lines that cannot hold, as upgrading.md says. One lists a step's helpers. The other pins
 * a wrong result: a getter that gave the instance, on which required calls could be skipped.
 */
const outdated = /^expectType<.*"\$if".*$|^expectAssignable<.*\.self\);$/gm;

describe.each(["ee75ca6", "f7f7e1d", "6fbeff6"])("release %s", (commit) => {
  const paths = pathsOf(commit);
  const read = (path) => git("show", `${commit}:${path}`);
  const examples = paths
    .filter((path) => path.endsWith(".md"))
    .flatMap((path) => examplesIn(path, read(path)));

  test.each(["5.9", "7"])("compiles on TypeScript %s", async (version) => {
    const inFolder = (folder) => paths.filter((path) => path.startsWith(folder));
    const typeTests = inFolder("type-tests/").map((path) => {
      const source = read(path)
        .replace(outdated, "")
        .replaceAll("../docs/examples/", "./examples/");
      return [basename(path), curried(source)];
    });
    expect(Math.min(examples.length, typeTests.length)).toBeGreaterThan(10);
    const imported = inFolder("docs/examples/")
      .filter((path) =>
        typeTests.some(([, source]) => source.includes(`/examples/${basename(path, ".ts")}.js`)),
      )
      .map((path) => [`examples/${basename(path)}`, read(path)]);
    const pages = examples.map(({ name, source }) => [name, source]);
    const files = Object.fromEntries([...pages, ...typeTests, ...imported]);
    files["assertions.ts"] = assertions;
    expect(await compile(files, { version, options: { types: ["node"] } })).toEqual([]);
  });

  test.each(runnable(examples))("$name prints what it did", async ({ source }) => {
    const promised = promisedOutput(source).map((line) =>
      // Each release showed this refusal on a call that the order allows whatever the outcome.
      line.endsWith("still pending") ? expect.not.stringContaining("Cannot") : withoutAdvice(line),
    );
    expect((await outputOf(source)).map(withoutAdvice)).toEqual(promised);
  });
});
