import { fieldOf } from "../../errors.js";
import { checkMembers, isFunction, type Package } from "../check-client.js";

/** The connection under one of mysql2's promise wrappers. */
interface Inner {
  readonly threadId: number | null;
  readonly config: { readonly stream?: unknown };
  query(sql: string, callback: (error: unknown) => void): void;
  on(event: "error", listener: (error: unknown) => void): void;
  end(callback: () => void): void;
}

type InnerClass = new (options: { config: object }) => Inner;

const mysql2: Package = { name: "mysql2", testedVersions: "3.27" };

/** Tells a connection of mysql2, by a public method and field, from a user's wrapper. */
export function isMysql2Connection(client: object): boolean {
  return isFunction(client, "changeUser") && "threadId" in client;
}

/**
 * Gives a function that sends KILL QUERY for a mysql2 connection's statement. It opens a connection
 * for that with the same settings, because a pool may have none to spare. mysql2 has no public way
 * to open one from another, and a wrapper has no way at all.
 */
export function cancellerOf(client: object): () => Promise<void> {
  const inner = fieldOf(client, "connection") as Inner;
  if (!isMysql2Connection(client) && !fieldOf(inner, "threadId")) return async () => {};
  checkMembers(mysql2, {
    "connection.connection": isFunction(inner, "query"),
    "connection.threadId": fieldOf(inner, "threadId") !== undefined,
    "connection.config": fieldOf(inner, "config") !== undefined,
  });
  // A pool's connection is of a subclass that needs the pool.
  let Connection = inner.constructor as InnerClass;
  while (isFunction(Connection.prototype, "release"))
    Connection = Object.getPrototypeOf(Connection);
  checkMembers(mysql2, {
    "class of connections that need no pool": isFunction(Connection.prototype, "query"),
  });

  return async () => {
    const { threadId, config } = inner;
    // A stream that the user opened can carry only one connection.
    if (!threadId || (config.stream && typeof config.stream === "object")) return;
    const other = new Connection({ config: Object.create(config) });
    await new Promise((resolve) => {
      other.on("error", resolve);
      other.query(`KILL QUERY ${threadId}`, resolve);
    });
    other.end(() => {});
  };
}
