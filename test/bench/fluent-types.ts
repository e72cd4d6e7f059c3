// Programs whose type cost is measured, each with the number of errors that it should have.

export const importOnly = 'import { fluent } from "stepchain";\n';

const names = (count) => Array.from({ length: count }, (_, index) => `method${index}`);

export const classOf = (methods, name = "Plain") =>
  `class ${name} { ${methods.map((method) => `${method}(value: number) { return this; }`).join(" ")}
  done() { return 1; } }`;

export const calls = (methods) => methods.map((method) => `.${method}(1)`).join("");

const transactionOrder = `${importOnly}
class Plain {
  updateTable(name: string) { return this; }
  row(id: number) { return this; }
  column(value: number) { return this; }
  getTransaction() { return 1; }
}
const start = fluent(Plain, "(updateTable (row column+)+)+ getTransaction");`;

const table = '.updateTable("t").row(1).column(1).column(2).row(2).column(3).column(4)';

/** A chain of `length` calls, of which `ending` is the last. */
function transactionChain(length, ending = ".getTransaction()") {
  const tables = table.repeat(Math.floor((length - 1) / 7));
  return `${transactionOrder}\nstart()${tables}${".column(5)".repeat((length - 1) % 7)}${ending};`;
}

function anyOrder(suffix, called) {
  const order = names(50).map((name) => name + suffix);
  return `${importOnly}${classOf(names(50))}
fluent(Plain, "(${order.join(" & ")}) done")()${calls(called)}.done();`;
}

// 17 and 50 share no factor, so this visits every method, in no helpful order.
const shuffled = names(50).map((_, index, all) => all[(index * 17) % 50]);

export const hundred = Array.from({ length: 100 }, (_, index) => index);

/** An order in which `#` stands for a builder's number. */
export const loops = '"(open# (item# note#*)+)+ (flag#? & size#{0,3}) done"';

/** A class whose names no other builder shares, and its factory: unchecked, with no definition. */
export function numberedBuilder(number, definition) {
  const methods = ["open", "item", "note", "flag", "size"].map((name) => name + number);
  const factory = definition ? `fluent(Plain#, ${definition})` : "() => new Plain#()";
  const source = `${classOf(methods, "Plain#")}\nexport const start# = ${factory};`;
  return source.replaceAll("#", number);
}

export function numberedChain(number) {
  const methods = ["open", "item", "note", "item", "open", "item", "size"];
  return `start${number}()${calls(methods.map((name) => name + number))}`;
}

const hundredBuilders = hundred.map(
  (number) => `${numberedBuilder(number, loops)}\n${numberedChain(number)}.done();`,
);

/** One chain on a class of five methods, with `helper` in the middle of it. */
function chainWith(helper) {
  return `${importOnly}${classOf(["from", "to", "subject", "attach"])}
declare const list: number[];
fluent(Plain, "from to+ subject? attach* done")().from(1).to(1)${helper}.done();`;
}

export const programs = {
  tenCalls: { source: transactionChain(10), errors: 0 },
  fiveHundredCalls: { source: transactionChain(500), errors: 0 },
  tenCallsWrong: { source: transactionChain(10, ".row(1).row(2)"), errors: 1 },
  fiveHundredCallsWrong: { source: transactionChain(500, ".row(1).row(2)"), errors: 1 },
  noHelper: { source: chainWith(".subject(1)"), errors: 0 },
  oneIf: { source: chainWith(".$if(list.length, (step) => step.subject(1))"), errors: 0 },
  oneIfDefined: {
    source: chainWith(".$ifDefined(list[0], (step, item) => step.subject(item))"),
    errors: 0,
  },
  oneEach: { source: chainWith(".$each(list, (step, item) => step.attach(item))"), errors: 0 },
  hundredBuilders: { source: importOnly + hundredBuilders.join("\n"), errors: 0 },
  fiftyInAnyOrder: { source: anyOrder("", shuffled), errors: 0 },
  fiftyInAnyOrderWrong: { source: anyOrder("", shuffled.slice(1)), errors: 1 },
  fiftyOptional: { source: anyOrder("?", shuffled), errors: 0 },
};
