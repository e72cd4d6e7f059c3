import { defineConfig } from "vitest/config";

// Many tests start a compiler, a database or npm. The limits catch a hang; they measure nothing.
const project = (name: string, include: string, timeout: number, exclude: string[] = []) => ({
  test: { name, include: [include], exclude, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    projects: [
      project("main", "test/**/*.test.ts", 180_000, ["test/package/**"]),
      // These install from the registry, and from git, which may compile better-sqlite3.
      project("package", "test/package/*.test.ts", 1_200_000),
    ],
  },
});
