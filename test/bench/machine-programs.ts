// The same five states in each library, as source texts. Each exports `walk`, which makes five moves
// on a new order, and `loop`, which makes two on one that is already there.

const stepchain = `
class Order {
  status: "cart" | "due" | "paid" | "shipped" | "cancelled" = "cart";
  place() { this.status = "due"; return this; }
  reopen() { this.status = "cart"; return this; }
  pay() { this.status = "paid"; return this; }
  ship() { this.status = "shipped"; return this; }
  cancel() { this.status = "cancelled"; return this; }
}
const order = machine(Order, { field: "status", start: "cart", states: {
  cart: { place: "due", cancel: "cancelled" },
  due: { pay: "paid", reopen: "cart", cancel: "cancelled" },
  paid: { ship: "shipped" },
  shipped: {},
  cancelled: {},
} });
export const walk = () => order().place().reopen().place().pay().ship().status;
const cart = order();
export const loop = () => cart.place().reopen().status;
`;

const sending = (start, state) => `
export const walk = () => {
  const one = ${start};
  for (const type of ["place", "reopen", "place", "pay", "ship"] as const) one.send({ type });
  return one.${state};
};
const cart = ${start};
export const loop = () => { cart.send({ type: "place" }); cart.send({ type: "reopen" }); return cart.${state}; };
`;

const robot3 = `
const order = createMachine({
  cart: state(transition("place", "due"), transition("cancel", "cancelled")),
  due: state(transition("pay", "paid"), transition("reopen", "cart"), transition("cancel", "cancelled")),
  paid: state(transition("ship", "shipped")),
  shipped: state(),
  cancelled: state(),
});
${sending("interpret(order, () => {})", "machine.current")}`;

const xstate = `
const order = createMachine({
  types: {} as { events: { type: "place" | "reopen" | "pay" | "ship" | "cancel" } },
  initial: "cart",
  states: {
    cart: { on: { place: "due", cancel: "cancelled" } },
    due: { on: { pay: "paid", reopen: "cart", cancel: "cancelled" } },
    paid: { on: { ship: "shipped" } },
    shipped: {},
    cancelled: {},
  },
});
${sending("createActor(order).start()", "getSnapshot().value")}`;

function program(from, names, work) {
  const baseline = `import { ${names} } from "${from}";\nexport { ${names} };\n`;
  return { from, names, baseline, source: baseline + work };
}

export const fiveStates = {
  stepchain: program("stepchain", "machine", stepchain),
  robot3: program("robot3", "createMachine, interpret, state, transition", robot3),
  xstate: program("xstate", "createActor, createMachine", xstate),
};

const states = Array.from({ length: 50 }, (_, number) => number);
const ways = [1, 2, 3, 4];
const targetOf = (state, way) => (state + way) % states.length;
const moveName = (state, way) => `from${state}to${targetOf(state, way)}`;

const largeClass = `
declare class Large {
  state: ${states.map((state) => `"s${state}"`).join(" | ")};
  ${states.flatMap((state) => ways.map((way) => `${moveName(state, way)}(note: string): this;`)).join("\n")}
}`;

const movesFrom = (state) =>
  ways.map((way) => `${moveName(state, way)}: "s${targetOf(state, way)}"`);
const largeTable = states.map((state) => `s${state}: { ${movesFrom(state)} }`).join(",\n");

/** Fifty states with 200 moves, and the same class with no table. Both export `start` and `load`. */
export const fiftyStates = {
  plain: `${largeClass}\nexport const start = () => new Large();\nexport const load = start;`,
  checked: `import { machine, resume } from "stepchain";${largeClass}
export const start = machine(Large, { field: "state", start: "s0", states: { ${largeTable} } });
export const load = () => resume(start, new Large());`,
  /** The first moves of a round through every state. */
  chain: (moves) =>
    `start()${states
      .slice(0, moves)
      .map((state) => `.${moveName(state, 1)}("")`)
      .join("")}`,
};
