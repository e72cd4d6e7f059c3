import { expect, test } from "vitest";
import { allRules, lint } from "./support/linter.js";
import { testSnippets } from "./support/snippets.js";

const machines = `
import { machine, type StepIn } from "stepchain";

export class Order {
  status: "cart" | "due" | "paid" | "shipped" | "off" = "cart";
  notes: string[] = [];
  add() { return this; }
  place() { return this.#become("due"); }
  reopen(): Order { this.status = "cart"; return this; }
  async pay() { return this.#become(Math.random() ? "paid" : "due"); }
  async tryToPay() { return (await this.pay()).status === "paid"; }
  ship() { this.status = "shipped"; }
  cancel() { this.status = "off"; }
  get receipt() { return ""; }
  note() { this.notes.push(""); return this; }
  reset() { this.status = "cart"; }
  #become(status: Order["status"]) { this.status = status; return this; }
}
export const order = machine(Order, { field: "status", start: "cart", states: {
  cart: { add: "cart", place: "due", cancel: "off" },
  due: { pay: ["paid", "due"], tryToPay: ["paid", "due"], reopen: "cart", cancel: "off" },
  paid: { ship: "shipped", receipt: "paid" },
  shipped: {},
  off: {},
} });
export declare function load(): StepIn<typeof order>;

class Wizard {
  constructor(readonly page: 1 | 2 = 1) {}
  next(): Wizard { return new Wizard(2); }
  skip(): this { return this.with(2); }
  get ahead(): Wizard { return this.next(); }
  with(page: 1 | 2): this { return Object.assign(Object.create(this), { page }); }
}
export const wizard = machine(Wizard, { field: "page", start: 1, states: { 1: { next: 2, skip: 2, ahead: 2 }, 2: {} } });

enum Link { Down, Up }
declare class Line { state: Link; dial(): Promise<this>; drop(): void; copy(): Line; on(): this }
export const line = machine(Line, { field: "state", start: Link.Down, states: {
  [Link.Down]: { dial: Link.Up, copy: Link.Up },
  [Link.Up]: { drop: "*" },
} });
`;

const prelude = `
import { resume, type StepIn, unwrap } from "stepchain";
import { line, load, order, wizard } from "./machines.js";
declare const a: boolean;
declare function use(...values: unknown[]): void;`;

testSnippets("no-stale-step", {
  files: { "machines.ts": machines },
  prelude,
  messageId: "machineMoved",
  right: [
    "const cart = order(); cart.add(); cart.add().add(); cart.place();",
    "const cart = order(); cart.place(); cart.cancel();",
    "const cart = order(); if (a) cart.place(); else cart.add();",
    "const cart = order(); cart.place().reopen(); cart.add();",
    "const cart = order(); const due = cart.place(); await due.pay();",
    "const cart = order(); cart.place(); cart.reset(); cart.add();",
    "const cart = order(); cart.place(); use(unwrap(cart)); cart.add();",
    "const cart = order(); cart.place(); const now = resume(order, cart); if (now.status === 'cart') now.add();",
    "let flow = load(); if (flow.status === 'due') flow = await flow.pay(); if (flow.status === 'paid') flow.ship();",
    "let flow = load(); if ('pay' in flow) flow = await flow.pay(); if ('ship' in flow) flow.ship();",
    "let flow = load(); while (flow.status === 'due') flow = await flow.pay();",
    "const flow = load(); while ('pay' in flow) await flow.pay();",
    "const flow = load(); if (flow.status === 'cart') flow.place(); if (flow.status === 'due') await flow.pay();",
    "const flow = load(); if ('place' in flow) flow.place(); if ('add' in flow) flow.add();",
    "const flow = load(); const { status } = flow; switch (flow.status) { case 'cart': flow.place(); break; case 'paid': flow.ship(); }",
    "const due = order().place(); await due.pay(); if (due.status === 'due') due.cancel();",
    "const due = order().place(); await due.pay(); if ('cancel' in due) due.cancel();",
    "const due = order().place(); if (!(await due.tryToPay())) due.cancel();",
    "const due = order().place(); const outcome = await due.pay(); if ('ship' in outcome) outcome.ship(); else due.cancel();",
    "const due = order().place(); try { await due.pay(); } catch { due.cancel(); }",
    "const flow = load(); if (flow.status === 'paid') { use(flow.receipt, flow.receipt); flow.ship(); }",
    "const cart = order(); use(() => cart.place(), () => cart.place());",
    "const first = wizard(); use(first.next(), first.next(), first.skip(), first.skip(), first.ahead, first.ahead);",
    "const down = line(); use(down.copy(), down.copy());",
    "const down = line(); await down.dial(); down.on(); await down.dial();",
  ],
  wrong: [
    "const cart = order(); cart.place(); cart.«add»();",
    "const cart = order(); const due = cart.place(); cart.«place»(); use(due);",
    "const cart = order(); const due = cart.place(); due.cancel(); await due.«pay»();",
    "const cart = order(); cart.add().place(); cart.«add»();",
    "const cart = order(); if (a) cart.cancel(); cart.«place»();",
    "const cart = order(); for (const _ of [1, 2]) cart.«place»();",
    "const cart = order(); cart.place(); cart.note(); use(cart.notes); cart.«add»();",
    "const due = order().place(); due.reopen(); await due.«pay»();",
    "const flow = load(); if (flow.status === 'paid') { flow.ship(); flow.«ship»(); }",
    "const flow = load(); if ('ship' in flow) { flow.ship(); use(flow.«receipt»); }",
    "const flow = load(); if (flow.status !== 'due') return; await flow.pay(); await flow.«pay»();",
    "const flow = load(); if (flow.status === 'due' || flow.status === 'cart') { flow.cancel(); flow.«cancel»(); }",
    "let flow = load(); if (flow.status === 'due') flow = await flow.pay(); if (flow.status === 'paid') { flow.ship(); flow.«ship»(); }",
    "let flow = load(); if ('pay' in flow) flow = await flow.pay(); if ('ship' in flow) { flow.ship(); flow.«ship»(); }",
    "return (paid: StepIn<typeof order, 'paid'>) => { paid.ship(); paid.«ship»(); };",
    "return class { flow = load(); send() { if (this.flow.status === 'paid') { this.flow.ship(); this.flow.«ship»(); } } };",
    "const down = line(); await down.dial(); await down.«dial»();",
    "const up = await line().dial(); up.drop(); up.«drop»();",
  ],
});

test("the report names the state, and the other rules leave machines alone", () => {
  const use = `${prelude}
    order(); order().add(); wizard().next(); load();
    const due = order().place();
    await due.pay();
    due.cancel();
    use("ship" in load());`;
  const messages = lint({ "machines.ts": machines, "use.ts": use }, allRules([]));
  expect(
    Object.values(messages)
      .flat()
      .map(({ message }) => message),
  ).toEqual([
    `Cannot call cancel() here: after pay() on line 8, status is "due" or "paid". Go on from that call's result, or from resume()`,
  ]);
});
