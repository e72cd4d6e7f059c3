// An order that lives in a database. Each request loads it, moves it on, and saves it.
import type { PGlite } from "@electric-sql/pglite";
import { machine, resume, type StepIn } from "stepchain";

export type Status = "cart" | "due" | "paying" | "paid" | "shipped" | "cancelled";

/** Takes a payment. It gives the receipt's number, or nothing if the card is declined. */
export type Charge = (cents: number) => Promise<string | undefined>;

export class Order {
  #receipt: string | null;

  constructor(
    readonly id: number,
    public status: Status = "cart",
    public cents = 0,
    receipt: string | null = null,
  ) {
    this.#receipt = receipt;
  }

  add(cents: number): this {
    this.cents += cents;
    return this;
  }
  place(): this {
    return this.#become("due");
  }
  beginPayment(): this {
    return this.#become("paying");
  }
  async pay(charge: Charge): Promise<this> {
    this.#receipt = (await charge(this.cents)) ?? null;
    return this.#become(this.#receipt ? "paid" : "due");
  }
  ship(): this {
    return this.#become("shipped");
  }
  cancel(): this {
    return this.#become("cancelled");
  }
  get receipt(): string {
    return this.#receipt ?? "";
  }
  toRow(): Row {
    return { id: this.id, status: this.status, cents: this.cents, receipt: this.#receipt };
  }

  #become(status: Status): this {
    this.status = status;
    return this;
  }
}

export const order = machine(Order, {
  field: "status",
  start: "cart",
  states: {
    cart: { add: "cart", place: "due", cancel: "cancelled" },
    due: { beginPayment: "paying", cancel: "cancelled" },
    paying: { pay: ["paid", "due"] },
    paid: { ship: "shipped", receipt: "paid" },
    shipped: { receipt: "shipped" },
    cancelled: {},
  },
});

export type OrderStep = StepIn<typeof order>;

interface Row {
  id: number;
  status: Status;
  cents: number;
  receipt: string | null;
}

export const schema =
  "CREATE TABLE orders (id int PRIMARY KEY, status text, cents int, receipt text)";

export async function insert(db: PGlite, step: OrderStep): Promise<void> {
  const { id, status, cents } = step;
  await db.query("INSERT INTO orders VALUES ($1, $2, $3)", [id, status, cents]);
}

export async function load(db: PGlite, id: number): Promise<OrderStep> {
  const [row] = (await db.query<Row>("SELECT * FROM orders WHERE id = $1", [id])).rows;
  if (!row) throw new Error(`There is no order ${id}`);
  return resume(order, new Order(row.id, row.status, row.cents, row.receipt));
}

/** Saves the order, unless another request has moved it from the state `was` in the meantime. */
export async function save(db: PGlite, step: OrderStep, was: Status): Promise<boolean> {
  const { id, status, cents, receipt } = step.toRow();
  const { affectedRows } = await db.query(
    "UPDATE orders SET status = $1, cents = $2, receipt = $3 WHERE id = $4 AND status = $5",
    [status, cents, receipt, id, was],
  );
  return affectedRows === 1;
}

/** The request. It saves "paying" before it charges, so of two that race only one takes the money. */
export async function checkOut(db: PGlite, id: number, charge: Charge): Promise<string> {
  const found = await load(db, id);
  if (found.status !== "due") return `The order is ${found.status}`;

  const paying = found.beginPayment();
  if (!(await save(db, paying, "due"))) return "Another request came first";

  // If `charge` throws, the order stays "paying": nobody knows whether the money was taken.
  const outcome = await paying.pay(charge);
  await save(db, outcome, "paying");
  return outcome.status === "paid" ? `Paid, with receipt ${outcome.receipt}` : "Declined";
}
