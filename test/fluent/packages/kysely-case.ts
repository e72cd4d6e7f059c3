import assert from "node:assert/strict";
import {
  type CaseThenBuilder,
  type CaseWhenBuilder,
  DummyDriver,
  type Expression,
  expressionBuilder,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
} from "kysely";
import { fluent } from "stepchain";

interface Schema {
  person: { age: number };
}
const db = new Kysely<Schema>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (kysely) => new PostgresIntrospector(kysely),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});
const eb = expressionBuilder<Schema, "person">();

// Kysely has a class for each step of a `case`. This one hands each call to the right one.
class Case {
  #tested?: CaseThenBuilder<Schema, "person", unknown, string>;
  #answered?: CaseWhenBuilder<Schema, "person", unknown, string>;
  #otherwise?: { end(): Expression<string> };

  when(test: Expression<unknown>) {
    this.#tested = (this.#answered ?? eb.case()).when(test);
    return this;
  }
  // biome-ignore lint/suspicious/noThenProperty: SQL's word
  then(value: string | Expression<string>) {
    this.#answered =
      typeof value === "string" ? this.#tested?.then(value) : this.#tested?.then(value);
    return this;
  }
  else(value: string) {
    this.#otherwise = this.#answered?.else(value);
    return this;
  }
  end() {
    return (this.#otherwise ?? this.#answered)?.end();
  }
}
const ordered = fluent(Case, "(when then)+ else? end");

function compiled(expression: Expression<string | null> | undefined) {
  assert(expression);
  const { sql, parameters } = db.selectFrom("person").where(expression, "=", "adult").compile();
  return { sql, parameters };
}
const [young, old] = [eb("age", "<", 18), eb("age", ">", 65)];

const plain = eb.case().when(young).then("child").when(old).then(eb.val("senior")).else("adult");
const chain = ordered().when(young).then("child").when(old).then(eb.val("senior")).else("adult");
assert.deepEqual(compiled(chain.end()), compiled(plain.end()));
assert.deepEqual(compiled(plain.end()).parameters, [18, "child", 65, "senior", "adult", "adult"]);

// @ts-expect-error: Property 'then' does not exist on type 'Step<"when",
assert.throws(() => ordered().then("child"), { call: "then" });
