// On the global object, so that the ESM and the CommonJS copy wait for each other too.
const key = Symbol.for("stepchain.turns");
const shared = globalThis as { [key]?: WeakMap<object, Promise<unknown>> };

/** Runs `work` once all earlier work on the connection has ended, whichever driver gave it. */
export function inTurn<Result>(connection: object, work: () => Promise<Result>): Promise<Result> {
  shared[key] ??= new WeakMap();
  const turn = (shared[key].get(connection) ?? Promise.resolve()).then(work);
  const ignore = (): void => {};
  shared[key].set(connection, turn.then(ignore, ignore));
  return turn;
}
