import { readFileSync, writeFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { FixDtsDefaultCjsExportsPlugin } from "fix-dts-default-cjs-exports/rollup";
import { type OutputOptions, type Plugin, type RenderedChunk, rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

// tsup can bundle declarations too, but gives no say over their comments or how they are split.

/** Writes a `.d.ts` and a `.d.cts` file for each entry, with type-fest's types inlined. */
export async function bundleDeclarations(entries: Record<string, string>): Promise<void> {
  const bundle = await rollup({
    input: entries,
    external: (source, importer) => importer !== undefined && isUsersPackage(source),
    plugins: [dropTypeFestComments, dts({ respectExternal: true })],
  });
  await bundle.write({ ...output("d.ts"), plugins: [sharingCommonJsTypes] });
  // `require("stepchain/eslint")` is the plugin itself, so its declarations must say `export =`.
  await bundle.write({
    ...output("d.cts"),
    plugins: [FixDtsDefaultCjsExportsPlugin(), typesInNamespace],
  });
  await bundle.close();

  // To inline these types in a library, tsup looks for "./core.cjs" here. It leaves the import
  // dangling otherwise, and the library's steps become `any`. No compiler loads this file.
  writeFileSync("dist/core.cjs.d.ts", 'export * from "./core.d.cts";\n');

  // package.json sends older compilers here. They print the name of a file that is not a module.
  writeFileSync(
    "dist/needs-typescript-5.4-or-later.d.ts",
    "// stepchain needs TypeScript 5.4 or later.\n",
  );
}

const isUsersPackage = (source: string): boolean =>
  !source.startsWith(".") && !isAbsolute(source) && source !== "type-fest";

const isTypeFest = (path: string): boolean => /node_modules[\\/]type-fest[\\/]/.test(path);

/** They are longer than all of our own declarations, and no hover shows them. */
const dropTypeFestComments: Plugin = {
  name: "drop-type-fest-comments",
  transform: (code, path) => (isTypeFest(path) ? code.replace(/^\t*\/\*\*.*?\*\/$/gms, "") : null),
};

/**
 * A step has protected members, so two copies of its declaration would be two types, and an ES
 * module could not ask about the steps of a CommonJS library. The plugin has no such types.
 */
const sharingCommonJsTypes: Plugin = {
  name: "sharing-commonjs-types",
  generateBundle(_options, files) {
    for (const [fileName, file] of Object.entries(files)) {
      if (file.type !== "chunk" || file.name === "eslint") continue;
      // The compiler can name a type only through an entry that it has loaded.
      const main = ["transaction", "unchecked"].includes(file.name) ? 'import "./index.js";\n' : "";
      if (file.isEntry) file.code = `${main}export * from "./${file.name}.cjs";\n`;
      else delete files[fileName];
    }
  },
};

/** A file with `export =` may have no other export, so its types become members of that one. */
const typesInNamespace: Plugin = {
  name: "types-in-namespace",
  renderChunk: (code) =>
    code.replace(
      /^export = (\w+);\n(export type .*)$/m,
      "declare namespace $1 { $2 }\nexport = $1;",
    ),
};

function output(extension: "d.ts" | "d.cts"): OutputOptions {
  const script = extension === "d.ts" ? "js" : "cjs";
  return {
    dir: "dist",
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `[name].${extension}`,
    // In a user's declarations, the compiler spells out a type that its file keeps to itself. It
    // fails on one that is exported from a file which users cannot import. So the entries that
    // share private types go into one file, which then exports only the public ones.
    manualChunks: { core: ["src/index.ts", "src/fluent/unchecked.ts"] },
    minifyInternalExports: false,
    // The compiler can name those types only through an entry that it has loaded.
    intro: (file) => (file.name === "unchecked" ? `import "./index.${script}";` : ""),
    banner: (file) => (holdsTypeFest(file) ? typeFestNotice() : ""),
  };
}

const holdsTypeFest = (file: RenderedChunk): boolean => file.moduleIds.some(isTypeFest);

function typeFestNotice(): string {
  const licence = readFileSync("node_modules/type-fest/license-mit", "utf8");
  const origin =
    "Some of these types are from type-fest (https://github.com/sindresorhus/type-fest).";
  return `/*!\n${origin}\n\n${licence}*/`;
}
