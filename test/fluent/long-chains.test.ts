import { expect, test } from "vitest";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { definition, offers, preamble } from "../support/generated-types.js";

const many = Array.from({ length: 50 }, (_, index) => `m${index}`);
const head = preamble(["end", ...many]);
const group = (suffix, members = many) =>
  definition(`(${members.map((name) => name + suffix).join(" & ")}) end`);
const maybe = (members) => members.map((name) => `.$if(1, (step) => step.${name}())`).join("");

const files = {
  "carried.ts": `${head}
import type { Carried, Next } from "stepchain";
declare class Tags {
  first<Value>(value: Value): Next<this, { first: Value }>;
  tag<Name extends string>(name: Name): Next<this, Record<"tags", Carried<this, "tags", never> | Name>>;
  end(): [Carried<this, "first">, Carried<this, "tags">];
}
const result = fluent(Tags, "first tag* end")().first(1)${many
    .map((name) => `.tag("${name}")`.repeat(10))
    .join("")
    .replace('.tag("m0").tag("m0")', "")}.end();
true satisfies Same<typeof result, [number, ${many.map((name) => `"${name}"`).join(" | ")}]>;`,

  "plain.ts": `${head}
// @ts-expect-error: Property 'm1' does not exist on type 'Step<"m2",
${definition("(m0 (m1 m2+)+)+ end")}()${".m0().m1().m2().m2()".repeat(124)}.m0().m1().m1();`,

  "conditions.ts": `${head}${offers(`${group("?")}()${maybe(many.slice(1))}`, ["m0", "end"])}`,

  "open-conditions.ts": `${head}
const open = ${group("{1,3}")}()${maybe(many.slice(0, 4))};
// @ts-expect-error: Too many conditions are open at once
open${maybe(["m4"])};`,

  "assignment.ts": `${head}
let twelve = ${group("+", many.slice(0, 12))}();
twelve = twelve.m3();
let fifty = ${group("+")}();
// @ts-expect-error: is not assignable to type 'Step<
fifty = fifty.m3();
let again = fifty.m3();
again = again.m3();`,
};

test.each(compilers)("long chains keep their types on TypeScript %s", async (version) => {
  expect(await unexpectedResults(files, { version })).toEqual([]);
});
