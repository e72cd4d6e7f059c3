import { describe } from "vitest";
import plugin from "../../../src/eslint/index.js";
import { testSnippets } from "./snippets.js";

export const inputs = `
declare const id: number | undefined, name: string | undefined, ids: number[], dry: boolean;
declare function use(...values: unknown[]): void;
declare function settle<Result>(work: PromiseLike<Result>): Promise<Result>;`;

/** Tests a ready order on snippets. */
export const ready = (name, snippets) =>
  describe(name, () =>
    testSnippets("order", { ...snippets, messageId: "refused", options: [plugin.orders[name]] }),
  );
