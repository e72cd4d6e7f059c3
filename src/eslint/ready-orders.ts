import type { OrderEntry } from "./subjects/entries.js";

type StateTable = Exclude<OrderEntry["order"], string>;

/** Moves that all lead to one state. */
function to(state: string, methods: readonly string[]): Record<string, string> {
  return Object.fromEntries(methods.map((method) => [method, state]));
}

/** A query may be put aside at any point, since only running it does harm. */
function endingAnywhere(start: string, states: StateTable["states"]): StateTable {
  return { start, states, end: Object.keys(states) };
}

const promiseMethods = ["then", "catch", "finally"];

function kysely(): OrderEntry[] {
  const filters = ["where", "whereRef"];
  const runs = ["execute", "executeTakeFirst", "executeTakeFirstOrThrow", "stream"];
  const name = ["DeleteQueryBuilder", "UpdateQueryBuilder"];
  const order = endingAnywhere("everyRow", {
    everyRow: { ...to("someRows", filters), clearWhere: "everyRow" },
    someRows: { ...to("someRows", [...filters, ...runs]), clearWhere: "everyRow" },
  });
  return [{ type: { from: "package", package: "kysely", name }, order, immutable: true }];
}

/** One type serves every kind of query, and `where` may come before `delete` or after it. */
function knex(): OrderEntry[] {
  // biome-ignore format: a table
  const kinds = [
    "", "In", "Raw", "Null", "Not", "NotIn", "NotNull", "Exists", "NotExists", "Between", "NotBetween",
    "Like", "ILike", "Wrapped", "Column", "NotColumn", "JsonObject", "NotJsonObject", "JsonPath",
    "JsonSupersetOf", "JsonNotSupersetOf", "JsonSubsetOf", "JsonNotSubsetOf",
  ];
  const filters = ["where", "andWhere", "orWhere"].flatMap((word) =>
    kinds.map((kind) => word + kind),
  );
  const writes = ["del", "delete", "update", "increment", "decrement"];
  const runs = [...promiseMethods, "stream", "pipe", "asCallback"];
  const order = endingAnywhere("readsAll", {
    readsAll: {
      ...to("readsSome", filters),
      ...to("writesAll", writes),
      ...to("readsAll", [...runs, "clearWhere"]),
    },
    readsSome: {
      ...to("readsSome", [...filters, ...runs]),
      ...to("writesSome", writes),
      clearWhere: "readsAll",
    },
    writesAll: { ...to("writesSome", filters), ...to("writesAll", [...writes, "clearWhere"]) },
    writesSome: { ...to("writesSome", [...filters, ...writes, ...runs]), clearWhere: "writesAll" },
  });
  return [{ type: { from: "package", package: "knex", name: "QueryBuilder" }, order }];
}

function drizzle(): OrderEntry[] {
  const dialects = ["Pg", "MySql", "SQLite", "SingleStore", "Gel"];
  const name = dialects.flatMap((dialect) => [`${dialect}DeleteBase`, `${dialect}UpdateBase`]);
  const runs = [...promiseMethods, "execute", "prepare", "iterator", "run", "all", "get", "values"];
  const order = endingAnywhere("everyRow", {
    everyRow: { where: "someRows" },
    someRows: to("someRows", ["where", ...runs]),
  });
  return [{ type: { from: "package", package: "drizzle-orm", name }, order }];
}

/** Each of these is a stream too, and may be finished as one. */
function nodeCrypto(): OrderEntry[] {
  const entry = (name: string[], order: OrderEntry["order"]): OrderEntry => ({
    type: { from: "package", package: "node:crypto", name },
    order,
  });
  // Without `final`, a cipher loses its last block, and a decipher never checks the tag.
  const cipher = (settings: string[], afterwards: string[]): StateTable => ({
    start: "new",
    states: {
      new: {
        update: "fed",
        final: "finished",
        end: "finished",
        ...to("new", [...settings, "setAAD"]),
      },
      fed: { update: "fed", final: "finished", end: "finished", ...to("fed", settings) },
      finished: to("finished", afterwards),
    },
    end: ["new", "finished"],
  });
  return [
    entry(["Hash", "Hmac"], "(update | copy)* digest?"),
    entry(["Sign"], "update* sign?"),
    entry(["Verify"], "update* verify?"),
    entry(["Cipher", "Cipheriv"], cipher(["setAutoPadding"], ["getAuthTag"])),
    entry(["Decipher", "Decipheriv"], cipher(["setAutoPadding", "setAuthTag"], [])),
  ];
}

export const readyOrders = {
  kysely: kysely(),
  knex: knex(),
  drizzle: drizzle(),
  nodeCrypto: nodeCrypto(),
};
