import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { diagnosticsIn } from "../support/compiler.js";
import { entries, writeFiles } from "../support/project.js";
import { run } from "./run.js";

const folder = join(inject("outside"), "old-compiler");

// Under an alias, because npm would refuse these versions as the package's peer.
const versions = ["5.0.4", "5.3.3"];
const aliases = versions.map((version) => `typescript-${version}@npm:typescript@${version}`);

beforeAll(async () => {
  const imports = entries.map((entry, index) => `import * as entry${index} from "${entry}";`);
  writeFiles(folder, { "package.json": "{}", "use.ts": imports.join("\n") });
  await run(folder, "npm", ["install", inject("tarball"), ...aliases]);
});

const resolutions = [
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
  ["node10", "commonjs"],
];

test.each(versions.flatMap((version) => resolutions.map((pair) => [version, ...pair])))(
  "TypeScript %s with %s resolution says which version each entry needs",
  async (version, resolution, module) => {
    const tsc = join("node_modules", `typescript-${version}`, "bin", "tsc");
    const flags = [
      "--noEmit",
      "--skipLibCheck",
      "--moduleResolution",
      resolution,
      "--module",
      module,
    ];
    const printed = await run(folder, process.execPath, [tsc, ...flags, "use.ts"]).catch(
      (error) => error.message,
    );
    expect(diagnosticsIn(printed).map(({ message }) => message)).toEqual(
      entries.map(() => expect.stringContaining("needs-typescript-5.4-or-later")),
    );
  },
);

test("npm refuses to install the package beside such a compiler", async () => {
  const other = join(inject("outside"), "old-peer");
  writeFiles(other, { "package.json": "{}" });
  await expect(
    run(other, "npm", ["install", "-E", "typescript@5.3.3", inject("tarball")]),
  ).rejects.toThrow('typescript@">=5.4"');
});
