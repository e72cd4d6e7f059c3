import type { Reporter, TestModule, Vitest } from "vitest/node";
import { chromiumPath } from "./chromium.js";

/** The variables that turn tests on, and what those tests run against. */
const variables = {
  POSTGRES_URL: "a PostgreSQL server",
  MYSQL_URL: "a MariaDB server",
  CHINOOK_DIR: "the Chinook database",
  ORDERS_FILE: "published orders",
};

const listed = (items) => new Intl.ListFormat("en-GB").format(items);

/** What a run of the named projects leaves out, each with the way to run it. */
export function leftOut(projects, env, browser) {
  const parts = [];
  if (projects.includes("main")) {
    if (!projects.includes("package")) parts.push("the packed package (npm run test:package)");
    if (env.COMPILERS) parts.push(`compilers other than ${env.COMPILERS} (unset COMPILERS)`);
    if (!browser) parts.push("the browser (put chromium on PATH, or its path in CHROMIUM)");
  } else if (projects.includes("quick")) {
    parts.push(
      "other compilers and client versions, the cost budgets, the slowest tests, Node 22, the browser and the packed package (npm run test:all)",
    );
  } else {
    return [`all but the ${listed(projects)} tests (npm run test:all)`];
  }
  const unset = Object.keys(variables).filter((name) => !env[name]);
  const subjects = unset.map((name) => variables[name]);
  if (unset.length > 0) parts.push(`the tests on ${listed(subjects)} (set ${listed(unset)})`);
  return parts;
}

/** A test of one engine is skipped on the others. These are the tests that ran on none. */
export function neverRun(modules: readonly TestModule[]) {
  return modules.flatMap(({ children, relativeModuleId }) => {
    const tests = [...children.allTests()];
    const ran = tests.filter((test) => ["passed", "failed"].includes(test.result().state));
    const names = new Set(tests.map(({ name }) => name));
    for (const { name } of ran) names.delete(name);
    return [...names].map((name) => `"${name}" in ${relativeModuleId}`);
  });
}

/** Ends a run with one line on what it left out. */
export default class LeftOut implements Reporter {
  #vitest: Vitest;

  onInit(vitest: Vitest) {
    this.#vitest = vitest;
  }

  onTestRunEnd(modules: readonly TestModule[]) {
    const projects = this.#vitest.projects.map(({ name }) => name);
    const parts = leftOut(projects, process.env, chromiumPath);
    const [title, items] =
      parts.length > 0
        ? ["Left out", parts]
        : ["Skipped on every setup, the matrix's own runs aside", neverRun(modules)];
    if (items.length > 0) this.#vitest.logger.log(`${title}: ${items.join("; ")}.`);
  }
}
