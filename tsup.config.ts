import { defineConfig } from "tsup";

export default defineConfig({
  entry: {
    index: "src/index.ts",
    diagram: "src/diagram/index.ts",
    transaction: "src/transaction/index.ts",
  },
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  clean: true,
  // Without these two, each CommonJS entry gets its own copy of the error classes.
  splitting: true,
  treeshake: true,
  dts: {
    resolve: [/^type-fest/, /^\./],
    // tsup sets `baseUrl`, which TypeScript 6 deprecates. TypeScript 5.9 rejects this in tsconfig.
    compilerOptions: { ignoreDeprecations: "6.0" },
  },
});
