import { defineConfig } from "tsup";
import { bundleDeclarations } from "./declarations.config.js";

const entry = {
  index: "src/index.ts",
  diagram: "src/diagram/index.ts",
  eslint: "src/eslint/index.ts",
  transaction: "src/transaction/index.ts",
  unchecked: "src/fluent/unchecked.ts",
};

export default defineConfig((flags) => ({
  entry,
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  clean: true,
  // Without these two, each CommonJS entry gets its own copy of the error classes.
  splitting: true,
  treeshake: true,
  // It inlines constants, which a user's bundler cannot do once they are in a shared chunk.
  minifySyntax: true,
  // `tsup --no-dts` builds only the JavaScript, which is much quicker.
  onSuccess: flags.dts === false ? undefined : () => bundleDeclarations(entry),
}));
