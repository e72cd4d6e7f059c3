import { defineConfig } from "vitest/config";

// Many tests start a compiler, a database or npm. The limits catch a hang; they measure nothing.
const limit = (minutes: number) => ({
  testTimeout: minutes * 60_000,
  hookTimeout: minutes * 60_000,
});

const main = {
  name: "main",
  include: ["test/**/*.test.ts"],
  exclude: ["test/package/**"],
  ...limit(3),
};

// A quick part of `main`, on the fastest compiler only, and without the tests of cost and scale.
const core = {
  name: "core",
  include: [
    "test/{order,step,fluent,compose,object-builder}/*.test.ts",
    "test/{layout,type-tests}.test.ts",
  ],
  exclude: ["**/*cost.test.ts", "test/order/scale.test.ts"],
  env: { COMPILERS: "7" },
  ...limit(3),
};

// These install from the registry, and one of them may compile better-sqlite3.
const packaged = {
  name: "package",
  include: ["test/package/*.test.ts"],
  globalSetup: "test/package/pack.ts",
  ...limit(20),
};

export default defineConfig({
  test: { projects: [{ test: main }, { test: core }, { test: packaged }] },
});
