import { expect, test } from "vitest";
import { compilers } from "../support/compiler.js";
import { editorAt } from "../support/editor.js";

const source = `
import { type Carried, fluent, type Next, type StepAfter, type WithClass } from "stepchain";
class Base {
  /** Doc of from. */
  from(address: string) { return this; }
}
class Email extends Base {
  #secret = 1;
  visible = true;
  /** Doc of to. */
  to<Address extends string>(address: Address): Next<this, { to: Address }> { return this; }
  /** Doc of subject. */
  subject(text: string, urgent?: boolean) { return this; }
  /** Doc of send. */
  send(): Carried<this, "to"> { throw this.#secret; }
  unnamed() { return this; }
  clone() { return new Email(); }
}
const email = fluent(Email, "from to+ subject? send");
email().^from("a").^to("b").^subject("c").^send();
email().from("a").to("b").$if(true, (step) => step.^subject("c")).^send();
email().from("a").$each(["b"], (step, address) => step.^to(address)).$dynamic().^from("a");
declare const named: WithClass<StepAfter<typeof email, "from">, Email & { id: 1 }>;
named.^to("b");
`;

const expected = [
  ["from", ["from"]],
  ["to", ["to"]],
  ["subject", ["send", "subject", "to"]],
  ["send", ["send"]],
  ["subject", ["send", "subject", "to"]],
  ["send", ["send"]],
  ["to", ["to"]],
  ["from", ["$unwrap", "from", "send", "subject", "to"]],
  ["to", ["to"]],
];

test.each(compilers)("an editor on TypeScript %s shows the author's methods", async (version) => {
  const answers = await editorAt(version, source);
  expect(answers).toEqual(
    expected.map(([name, allowed]) => ({
      offered: ["$dynamic", "$each", "$fork", "$if", "$ifDefined", ...allowed],
      hover: expect.stringContaining(`Doc of ${name}.`),
      definitions: [expect.stringMatching(new RegExp(`^${name}[<(]`))],
    })),
  );
  // `Step` is the only one of our names in a hover.
  const typeNames = answers.flatMap(({ hover }) => hover.match(/\b[A-Z]\w+(?=<)/g) ?? []);
  expect(new Set(typeNames)).toEqual(new Set(["Step"]));
});
