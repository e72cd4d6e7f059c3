import { fluent, type MachineStep, type MachineSteps, machine, resume, type StepAfter, type StepIn, unwrap, type Whole } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

type Status = "cart" | "due" | "paid" | "shipped" | "cancelled";

declare class Order {
  private secret: string;
  constructor(id: number);
  readonly id: number;
  status: Status;
  note?: string;
  add(item: string, count?: number): this;
  place(): this;
  pay(card: string): Promise<this>;
  ship(): Order;
  cancel(): void;
  get receipt(): string;
  total<Unit extends string>(unit: Unit): [number, Unit];
}

const table = {
  field: "status",
  start: "cart",
  states: {
    cart: { add: "cart", place: "due", cancel: "cancelled" },
    due: { pay: ["paid", "due"], cancel: "cancelled" },
    paid: { ship: "shipped", receipt: "paid" },
    shipped: {},
    cancelled: {},
  },
} as const;
const order = machine(Order, table);
type In<State extends Status = Status> = StepIn<typeof order, State>;
declare const row: Order;

// A move gives the steps of its targets, and any other result comes as it is.
expectType<MachineStep<"cart", Order, typeof table>>(order(1));
expectType<StepIn<typeof order, "due">>(order(1).add("tea").add("jam", 2).place());
expectType<Promise<In<"paid" | "due">>>(order(1).place().pay("visa"));
expectType<void>(order(1).cancel());
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
order("1");
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
order(1).add(1);
// @ts-expect-error: Property 'ship' does not exist on type 'MachineStep<"cart", Order,
order(1).ship();
// @ts-expect-error: Property 'receipt' does not exist on type 'MachineStep<"due", Order,
order(1).place().receipt;

export async function declined() {
  const outcome = await order(1).place().pay("visa");
  // @ts-expect-error: Property 'ship' does not exist on type 'MachineSteps< ... "due"
  outcome.ship();

  let flow: StepIn<typeof order> = resume(order, row);
  // @ts-expect-error: Property 'ship' does not exist on type 'MachineSteps<
  flow.ship();
  if (flow.status === "due") flow = await flow.pay("visa");
  if (flow.status === "paid") expectType<string>(flow.receipt);
  if ("ship" in flow) expectType<In<"shipped">>(flow.ship());
  if ("cancel" in flow) expectType<"cart" | "due">(flow.status);
  expectType<Order>(unwrap(flow));
}

// A member that the table does not name is as on the instance. The field is read-only.
declare const any: In;
expectType<Status>(any.status);
expectType<[number, "EUR"]>(any.total("EUR"));
expectType<"id" | "status" | "note" | "total">(null as unknown as keyof In<"shipped">);
any.note = "fragile";
delete any.note;
// @ts-expect-error: Cannot assign to 'id' because it is a read-only property
any.id = 2;
// @ts-expect-error: Cannot assign to 'status' because it is a read-only property
order(1).status = "cart";
// @ts-expect-error: Cannot assign to 'receipt' because it is a read-only property
if (any.status === "paid") any.receipt = "";

// StepIn
expectAssignable<In<"cart" | "due">>(order(1));
expectNotAssignable<In<"due">>(order(1));
expectNotAssignable<In<"shipped">>(null as unknown as In<"cancelled">);
expectNotAssignable<In>(row);
// @ts-expect-error: Type '"payed"' does not satisfy the constraint
export type Misspelt = StepIn<typeof order, "payed">;
expectType<"StepIn needs a factory that has a state table">(null as unknown as StepIn<() => Order>);
export const annotated: (id: number) => MachineSteps<"cart", Order, typeof table> = machine(Order, table);
// @ts-expect-error: is not assignable to type ... "due"
export const drifted: (id: number) => MachineSteps<"due", Order, typeof table> = machine(Order, table);

// resume and unwrap
declare class Gift extends Order { message: string }
declare const gift: Gift;
expectType<In>(resume(order, row));
expectType<In>(resume(order, order(1)));
expectType<In>(resume(order, any));
expectType<In>(resume(order, JSON.parse("")));
expectType<In>(resume(order, null as unknown as Order & { status: "cart" }));
expectType<string>(resume(order, gift).message);
expectType<Gift>(unwrap(resume(order, resume(order, gift))));
expectAssignable<In>(resume(order, gift));
expectType<Order>(unwrap(order(1)));
expectType<Order[]>([any].map(unwrap));
// @ts-expect-error: type 'Order'
resume(order, { id: 1, status: "due" });
// @ts-expect-error: 'Order | undefined' is not assignable to parameter of type
resume(order, [row].pop());
// @ts-expect-error: is not assignable to parameter of type
unwrap([any].pop());
// @ts-expect-error: resume takes the factory that machine returned
resume(() => row, row);
// @ts-expect-error: Type 'Order' is not assignable to type 'string'
export const text: string = unwrap(any);

export function shipAny<Kind extends Order>(one: Kind) {
  const flow = resume(order, one);
  if (flow.status === "paid") flow.ship();
}
export function idOf<Step extends In>(step: Step): number {
  return unwrap(step).id;
}

// A table of `fluent`, whose chains `unwrap` takes as before.
declare class Door { open(): this; shut(): this; knock(): void }
const door = fluent(Door, { start: "shut", end: ["shut"], states: { shut: { open: "ajar" }, ajar: { shut: "shut" } } }, { always: ["knock"] });
expectType<StepIn<typeof door, "ajar">>(door().open());
expectType<StepAfter<typeof door, "open shut">>(null as unknown as StepIn<typeof door, "shut">);
expectType<StepIn<typeof door>>(Math.random() ? door() : door().open());
// @ts-expect-error: Type '"open"' does not satisfy the constraint
export type NoState = StepIn<typeof door, "open">;
const text2 = fluent(Door, "open shut");
expectType<"StepIn needs a factory that has a state table">(null as unknown as StepIn<typeof text2>);
expectType<Door[]>([door()].map(unwrap));
expectType<Door>(unwrap<Door>(door()));
export const unwrapAny = <Class>(whole: Whole<Class>): Class => unwrap(whole);
export const asBefore: <Class>(whole: Whole<Class>) => Class = unwrap;
