import assert from "node:assert/strict";
import { Command } from "commander";
import { fluent } from "stepchain";

// Options and the action are declared before the arguments are parsed.
const program = fluent(Command, "name (option* & argument* & action?) parse opts*");

const parsed = program()
  .name("split")
  .option("-s, --separator <text>", "what to split at", ",")
  .argument("<text>")
  .parse(["-s", "/", "a/b"], { from: "user" });
assert.equal(parsed.opts<{ separator: string }>().separator, "/");

// @ts-expect-error: Property 'option' does not exist on type 'Step<"opts", Command,
assert.throws(() => parsed.option("--late"), { call: "option" });
