import { type Carried, fluent, type Next, type StepAfter } from "stepchain";
import { expectType } from "tsd";

declare const flag: boolean;
declare const list: number[];

// The first `put` fixes the types of later ones.
interface FirstEntry<This, Key, Value> {
  key: Carried<This, "key", Key>;
  value: Carried<This, "value", Value>;
}
class Dictionary {
  readonly #entries = new Map();
  put<Key extends Carried<this, "key">, Value extends Carried<this, "value">>(
    key: Key,
    value: Value,
  ): Next<this, FirstEntry<this, Key, Value>> {
    this.#entries.set(key, value);
    return this;
  }
  build(): Map<Carried<this, "key">, Carried<this, "value">> {
    return this.#entries;
  }
}
const dictionary = fluent(Dictionary, "put+ build");
expectType<Map<string, number>>(dictionary().put("a", 1).put("b", 2).build());
// @ts-expect-error: Argument of type 'string' is not assignable to parameter of type 'number'
dictionary().put("a", 1).put("b", "2");
dictionary().$each(list, (step, item) => step.put("a", item));
expectType<Dictionary>(new Dictionary().put("a", 1).put(2, "b"));

// A generic class gives a generic factory, and a carried type can change or grow.
class Pipe<Input> {
  constructor(readonly input: Input) {}
  map<Output>(
    change: (value: Carried<this, "value", Input>) => Output,
  ): Next<this, { value: Output }> {
    void change;
    return this;
  }
  tag<Name extends string>(
    _name: Name,
  ): Next<this, Record<"tags", Carried<this, "tags", never> | Name>> {
    return this;
  }
  async load<Loaded>(_source: Promise<Loaded>): Promise<Next<this, { value: Loaded }>> {
    return this;
  }
  peek(_look: (value: Carried<this, "value", Input>) => void): this {
    return this;
  }
  result(): [Carried<this, "value", Input>, Carried<this, "tags", never>] {
    throw new Error("types only");
  }
}
const pipe = fluent(Pipe, "(map | tag | load | peek)* result");
expectType<[number, never]>(pipe(1).result());
expectType<[string, "a" | "b"]>(pipe(1).tag("a").map(String).tag("b").result());
expectType<[Date, "a"]>((await pipe(1).tag("a").load(Promise.resolve(new Date()))).result());
pipe(1)
  .map(String)
  .peek((value) => expectType<string>(value));
// @ts-expect-error: Property 'toFixed' does not exist on type 'string'
pipe(1).map(String).map((value) => value.toFixed());

// After a condition, a carried type is either.
const numbers = pipe(1).map((value) => value * 2);
expectType<[string | number, never]>(numbers.$if(flag, (step) => step.map(String)).result());
expectType<[string | number, never]>(
  pipe(1)
    .$if(flag, (step) => step.map(String))
    .result(),
);
// A body that changes the type that it reads cannot run again.
numbers.$each(list, (step, item) => step.map((value) => value + item));
// @ts-expect-error: The body of $each must be able to run again
numbers.$each(list, (step) => step.map((value) => value.toFixed()));
// @ts-expect-error: The body of $each must be able to run again
pipe(1).$each(list, (step) => step.map((value) => value.toFixed()));

// A helper names the carried types that it needs.
const length = (step: StepAfter<typeof pipe<number>, "map", { value: string }>) =>
  step.map((text) => text.length);
expectType<[number, never]>(length(pipe(1).map(String)).result());
// @ts-expect-error: Type 'number' is not assignable to type 'string'
length(numbers);

// Overloads keep working, whatever each returns.
declare class Overloaded {
  where(sql: string): this;
  where(column: string, value: number): this;
  where(filter: { id: number }): this;
  size(): number;
  size(value: number): this;
  pick<Name extends string>(name: Name): Next<this, { picked: Name }>;
  pick(index: number): Next<this, { picked: number }>;
  run(): Carried<this, "picked">;
}
const overloaded = fluent(Overloaded, "where size? pick run");
expectType<"a">(overloaded().where("a").pick("a").run());
expectType<number>(overloaded().where("a", 1).size(2).pick(1).run());
expectType<number>(overloaded().where({ id: 1 }).size());
// @ts-expect-error: No overload matches this call
overloaded().where(true);
// @ts-expect-error: Property 'where' does not exist on type 'Step<
overloaded().where("a").where("b");

// A chain works inside a function that is generic itself.
declare class Box<Item> {
  constructor(first: Item);
  add(item: Item): this;
  take(): Item;
  later(): Promise<Item>;
}
const box = fluent(Box, "add* (take | later)");
export function refill<Item>(step: StepAfter<typeof box<Item>, "add">, items: Item[]): Item {
  const promised: Promise<Item> = step.later();
  void promised;
  return step.$each(items, (inner, item) => inner.$if(item, (last) => last.add(item))).take();
}
expectType<number>(refill(box(1), [2]));
