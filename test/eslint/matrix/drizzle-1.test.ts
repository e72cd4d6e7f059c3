import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { root } from "../../support/project.js";
import { drizzle } from "../support/drizzle.js";
import { ready } from "../support/ready.js";

const require = createRequire(join(root, "test/dependencies/package.json"));
const next = dirname(require.resolve("drizzle-orm-1"));
const paths = {
  "drizzle-orm": [join(next, "index.d.ts")],
  "drizzle-orm/*": [join(next, "*/index.d.ts")],
};

ready("drizzle", { ...drizzle, paths });
