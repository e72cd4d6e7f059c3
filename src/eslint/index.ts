import type { Linter, Rule } from "eslint";
import { readyEntries } from "./libraries/index.js";
import type { OrderEntry } from "./order-entry.js";
import { chainable } from "./rules/chainable.js";
import { finishChain } from "./rules/finish-chain.js";
import { noStaleStep } from "./rules/no-stale-step.js";
import { order } from "./rules/order.js";

type Plugin = {
  meta: { name: string; namespace: string };
  rules: Record<"finish-chain" | "no-stale-step" | "chainable" | "order", Rule.RuleModule>;
  configs: {
    /** Registers the plugin, and turns on every rule but `order`, which needs entries. */
    recommended: Linter.Config;
    /**
     * Registers the plugin, and turns on `order` with every ready order. A write that has no filter
     * on any path is taken as meant.
     */
    libraries: Linter.Config;
  };
  /** Ready entries for `stepchain/order`. Spread them into its list. */
  orders: Record<
    "kysely" | "knex" | "drizzle" | "pg" | "opentelemetry" | "nodeCrypto",
    OrderEntry[]
  >;
};

const rules = { "finish-chain": finishChain, "no-stale-step": noStaleStep, chainable, order };

/**
 * The ESLint plugin. Its rules need the type information of typescript-eslint.
 *
 * @example
 * ```ts
 * import stepchain from "stepchain/eslint";
 *
 * export default [stepchain.configs.recommended, stepchain.configs.libraries];
 * ```
 */
const plugin: Plugin = {
  meta: { name: "stepchain", namespace: "stepchain" },
  // ESLint and typescript-eslint each have their own types for one and the same rule object.
  rules: rules as unknown as Plugin["rules"],
  configs: {
    recommended: {
      name: "stepchain/recommended",
      rules: {
        "stepchain/finish-chain": "error",
        "stepchain/no-stale-step": "error",
        "stepchain/chainable": "error",
      },
    },
    libraries: {
      name: "stepchain/libraries",
      rules: {
        "stepchain/order": ["error", Object.values(readyEntries).flat(), { unfiltered: "allow" }],
      },
    },
  },
  orders: readyEntries,
};

for (const config of Object.values(plugin.configs)) config.plugins = { stepchain: plugin };

export type { OrderEntry };

export default plugin;
