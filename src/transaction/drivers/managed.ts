import type { Reply, Send } from "../sql/script.js";

/** A client's own `transaction(callback)`. It commits if `work` resolves, and rolls back if it rejects. */
export type Transact = (work: (inside: Send) => Promise<void>) => Promise<unknown>;

interface Open {
  readonly send: Send;
  commit(): Promise<unknown>;
  rollBack(): Promise<unknown>;
}

const noRows: Reply = { matched: 0, rows: [] };

/**
 * Leaves a script's BEGIN, COMMIT and ROLLBACK to the client's transaction API, which knows how its
 * connections hold a transaction. Statements before and after that go to `outside`.
 */
export function managed(transact: Transact, outside: Send): Send {
  let open: Open | undefined;
  return async (statement) => {
    const { control } = statement;
    if (control === "begin") {
      open = await begin(transact);
      return noRows;
    }
    if (!open) return outside(statement);
    if (control !== "commit" && control !== "rollback") return open.send(statement);
    const ending = control === "commit" ? open.commit() : open.rollBack();
    open = undefined;
    await ending;
    return noRows;
  };
}

/** Enters the callback of `transact`, and stays in it until the transaction is to end. */
function begin(transact: Transact): Promise<Open> {
  return new Promise((opened, failed) => {
    const ended: Promise<unknown> = transact(
      (send) =>
        new Promise((finish, abandon) => {
          const request = new Error("stepchain is rolling back");
          opened({
            send,
            commit() {
              finish();
              return ended;
            },
            rollBack() {
              abandon(request);
              // Any other error is that of the ROLLBACK.
              return ended.catch((error) => {
                if (error !== request) throw error;
              });
            },
          });
        }),
    );
    ended.catch(failed);
  });
}
