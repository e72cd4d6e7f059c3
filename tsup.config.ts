import { defineConfig } from "tsup";

export default defineConfig({
  entry: {
    index: "src/index.ts",
    diagram: "src/diagram/index.ts",
    eslint: "src/eslint/index.ts",
    transaction: "src/transaction/index.ts",
  },
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  clean: true,
  // Without these two, each CommonJS entry gets its own copy of the error classes.
  splitting: true,
  treeshake: true,
  // `require("stepchain/eslint")` is the plugin itself, so its declarations must say `export =`.
  cjsInterop: true,
  plugins: [
    {
      // `treeshake` has already written that export in the code. Shown a chunk's exports,
      // `cjsInterop` would overwrite it with `undefined`.
      name: "interop-for-declarations-only",
      renderChunk(_code, chunk) {
        chunk.exports = [];
      },
    },
  ],
  dts: {
    resolve: [/^type-fest/, /^\./],
    // tsup sets `baseUrl`, which TypeScript 6 deprecates. TypeScript 5.9 rejects this in tsconfig.
    compilerOptions: { ignoreDeprecations: "6.0" },
  },
});
