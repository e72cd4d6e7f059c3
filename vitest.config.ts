import { configDefaults, defineConfig } from "vitest/config";

// Many tests start a compiler, a database or npm. The limits catch a hang; they measure nothing.
const limit = (minutes: number) => ({
  testTimeout: minutes * 60_000,
  hookTimeout: minutes * 60_000,
});

// With `package`, this is `npm run test:all`.
const main = {
  name: "main",
  include: ["test/**/*.test.ts"],
  exclude: [...configDefaults.exclude, "test/package/**"],
  // Each file would have V8 optimise PGlite's WebAssembly anew, which costs more than it saves.
  execArgv: ["--liftoff-only"],
  ...limit(3),
};

// To stay under five minutes with its set-up, `npm test` leaves these to `npm run test:all`.
const slowest = [
  "test/tour.test.ts",
  "test/order/scale.test.ts",
  "test/fluent/{declarations,types-fit-values}.test.ts",
  "test/eslint/{messages,own-code,paths,resources}.test.ts",
  "test/transaction/{custom,differential,increment,matched,own-query}.test.ts",
  "test/transaction/drizzle/{transactions,values}.test.ts",
];

// `npm test`: every part of the product, on the fastest compiler and one version of each client.
// The tests of cost count on a slower compiler, 5.9.
const quick = {
  ...main,
  name: "quick",
  exclude: [...main.exclude, "test/**/{browser,matrix}/**", "test/**/*cost.test.ts", ...slowest],
  env: { COMPILERS: process.env.COMPILERS ?? "7" },
};

// The order, steps, machines and builders alone.
const core = {
  ...quick,
  name: "core",
  include: [
    "test/{order,step,fluent,machine,compose,object-builder}/*.test.ts",
    "test/{layout,type-tests}.test.ts",
  ],
};

// These install from the registry. They run after the others, some of which measure time.
const packaged = {
  name: "package",
  include: ["test/package/*.test.ts"],
  globalSetup: "test/package/pack.ts",
  sequence: { groupOrder: 1 },
  ...limit(20),
};

export default defineConfig({
  test: {
    projects: [main, quick, core, packaged].map((test) => ({ test })),
    reporters: ["default", "./test/support/left-out.ts"],
  },
});
