/** The connection under one of mysql2's promise wrappers. */
interface Inner {
  readonly threadId?: number | null;
  readonly config?: { readonly stream?: unknown };
  query(sql: string, callback: (error: unknown) => void): void;
  on(event: "error", listener: (error: unknown) => void): void;
  end(callback: () => void): void;
}

type InnerClass = new (options: { config: object }) => Inner;

/**
 * Gives a function that sends KILL QUERY for a mysql2 connection's statement. It opens a connection
 * for that with the same settings, because a pool may have none to spare.
 */
export function cancellerOf(connection: object | undefined): () => Promise<void> {
  return async () => {
    const { threadId, config } = (connection ?? {}) as Inner;
    // A stream that the user opened can carry only one connection.
    if (!connection || !threadId || !config || (config.stream && typeof config.stream === "object"))
      return;
    // A pool's connection is of a subclass that needs the pool.
    const isPooled = "release" in connection;
    const Connection: InnerClass = isPooled
      ? Object.getPrototypeOf(connection.constructor)
      : connection.constructor;
    const other = new Connection({ config: Object.create(config) });
    await new Promise((resolve) => {
      other.on("error", resolve);
      other.query(`KILL QUERY ${threadId}`, resolve);
    });
    other.end(() => {});
  };
}
