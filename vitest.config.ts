import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Many tests start a compiler or a database. The limits catch a hang; they measure nothing.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
