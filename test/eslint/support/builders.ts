/** A module of builders for the snippets of `finish-chain` and `no-stale-step`. */
export const builders = `
import { createHash } from "node:crypto";
import { fluent as unchecked } from "stepchain/unchecked";
import { builder, fluent, isNonEmpty, type StepAfter, unwrap, type Whole } from "stepchain";
import { type Driver, transaction } from "stepchain/transaction";
export { builder, isNonEmpty, transaction, unwrap };

export class Email { from() { return this; } to(_to?: unknown) { return this; } send() {} }
export const email = fluent(Email, "from to+ send");
export type Addressed = StepAfter<typeof email, "from to">;
export const addressed = () => email().from().to();
export const copied = (step: Addressed) => step.to();
const draft = email().from().to();
export const shared = () => draft;

export class Query {
  select() { return this; }
  where(_test?: unknown) { return this; }
  limit() { return this; }
  run() { return ""; }
  describe() { return ""; }
  clone() { return new Query(); }
}
export const query = fluent(Query, "select+ where* limit? run", { always: ["describe"] });
export const filter = fluent(Query, "select where*");
export const group = fluent(Query, "(select & where{2} & limit?) run");
export const nested = fluent(Query, "<part> run", { rules: { part: "select | where <part>+ limit" } });

export class Connection {
  async connect() { return this; }
  async query() { return 1; }
  async close() {}
}
export const connection = fluent(Connection, {
  start: "new",
  states: { new: { connect: "open" }, open: { query: "open", close: "closed" }, closed: {} },
});

export class Route {
  use() { return new Route(); }
  input() { return new Route(); }
  trace() { return this; }
  async send() { return new Route(); }
}
export const route = fluent(Route, "use* input? send*", { immutable: true, always: ["trace"] });
export const sealed = fluent(Route, "use+ input", { immutable: true });
export const loose = fluent(Route, "use* input");

export class Request {
  url() { return this; }
  header() { return this; }
  then(done: (body: string) => void) { done(""); }
}
export const request = fluent(Request, "url then", { always: "*" });
export const hash = fluent((name: string) => createHash(name), "update+ digest");
export const quick = unchecked(Email, "from to+ send");

export class Check {
  actual = 1;
  get to() { return this; }
  get not() { return this; }
  get ok() { return true; }
  equal() { return this; }
}
export const check = fluent(Check, "to not? (equal | ok)", { properties: ["to", "not", "ok", "actual"] });
export const checks = fluent(Check, "(to equal)*", { properties: ["to"] });
export const frozenCheck = fluent(Check, "to not? equal", { properties: ["to", "not"], immutable: true });
export declare function define(use: (start: ReturnType<typeof filter>) => Whole<Query>): void;
export declare const maybe: number | undefined;

export declare const driver: Driver, a: boolean, items: string[];
export declare function use(...values: unknown[]): void;
export const update = () => transaction(driver).updateTable("users").row(1).column("age", 1);
export const user = () => builder<{ name: string; age?: number }>();
`;

export const prelude = `import {
  a, type Addressed, addressed, connection, copied, email, filter, group, isNonEmpty, items, nested,
  check, checks, define, frozenCheck, maybe, unwrap,
  hash, loose, query, quick, request, route, sealed, shared, update, use, user,
} from "./builders.js";`;
