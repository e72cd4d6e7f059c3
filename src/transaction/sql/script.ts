export interface Statement {
  sql: string;
  parameters: unknown[];
  /** Marks a statement that manages the transaction, or asks about it. Such a one is never cancelled. */
  control?: Control;
}

/** `"join"` is the savepoint with which a run starts in the caller's transaction. */
export type Control = "begin" | "commit" | "rollback" | "join" | "other";

export interface Reply {
  /** The rows that an UPDATE matched, changed or not. */
  readonly matched: number;
  readonly rows: readonly Readonly<Record<string, unknown>>[];
  /** PostgreSQL's command tag. It answers COMMIT with ROLLBACK if the transaction had failed. */
  readonly command?: unknown;
}

/**
 * A conversation with a database: it yields statements and is given their replies, or has their
 * errors thrown into it. So one script serves SQLite, where an `await` would let other code's
 * statements into the transaction, and the servers.
 */
export type Script<Result> = Generator<Statement, Result, Reply>;

export function statement(sql: string, ...parameters: unknown[]): Statement {
  return { sql, parameters };
}

export function control(sql: string, kind: Control = "other"): Statement {
  return { sql, parameters: [], control: kind };
}

/** A script that needs to send nothing. */
// biome-ignore lint/correctness/useYield: that is its purpose
export function* known<Result>(result: Result): Script<Result> {
  return result;
}

/** The same script, with each statement passed through `change`. If that throws, the statement fails. */
export function* mapStatements<Result>(
  script: Script<Result>,
  change: (statement: Statement) => Statement,
): Script<Result> {
  let step = script.next();
  while (!step.done) {
    let reply: Reply;
    try {
      reply = yield change(step.value);
    } catch (error) {
      step = script.throw(error);
      continue;
    }
    step = script.next(reply);
  }
  return step.value;
}

/** For a client that has one method to read rows and another to write. */
export function returnsRows(sql: string): boolean {
  return /^(SELECT|SHOW|WITH)\b/.test(sql);
}

export type SendSync = (statement: Statement) => Reply;

export function runSync<Result>(script: Script<Result>, send: SendSync): Result {
  let step = script.next();
  while (!step.done) {
    let reply: Reply;
    try {
      reply = send(step.value);
    } catch (error) {
      step = script.throw(error);
      continue;
    }
    step = script.next(reply);
  }
  return step.value;
}

export type Send = (statement: Statement) => Promise<Reply>;

export async function runAsync<Result>(script: Script<Result>, send: Send): Promise<Result> {
  let step = script.next();
  while (!step.done) {
    step = await send(step.value).then(
      (reply) => script.next(reply),
      (error) => script.throw(error),
    );
  }
  return step.value;
}
