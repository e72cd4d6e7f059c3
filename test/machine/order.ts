import { machine } from "../../src/index.js";

export class Order {
  #receipt = "none";
  status = "cart";
  items = [];

  constructor(id = 1) {
    this.id = id;
  }
  add(item) {
    this.items.push(item);
    return this;
  }
  place() {
    this.status = "due";
    return this;
  }
  async pay(card) {
    if (card === "stolen") throw new Error("No");
    this.#receipt = `for ${card}`;
    this.status = card === "empty" ? "due" : "paid";
    return this;
  }
  ship() {
    this.status = "shipped";
    return this;
  }
  cancel() {
    this.status = "cancelled";
  }
  get receipt() {
    return this.#receipt;
  }
  set receipt(text) {
    this.#receipt = text;
  }
  get memo() {
    return this.#receipt;
  }
  set memo(text) {
    this.#receipt = text;
  }
  get and() {
    return this;
  }
  touch() {
    return this;
  }
  async save() {
    return this;
  }
  sameReceipt(other) {
    return this.#receipt === other.#receipt;
  }
}

export const table = {
  field: "status",
  start: "cart",
  states: {
    cart: { add: "cart", place: "due", cancel: "cancelled" },
    due: { pay: ["paid", "due"], cancel: "cancelled" },
    paid: { ship: "shipped", receipt: "paid" },
    shipped: {},
    cancelled: {},
  },
};

export const order = machine(Order, table);
