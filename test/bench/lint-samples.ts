// Code for the lint benchmark: what an application's data layer is made of.

export const shared = `
import type { Tracer } from "@opentelemetry/api";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { integer, pgTable, text } from "drizzle-orm/pg-core";
import type { Knex } from "knex";
import type { Kysely } from "kysely";
import type { Pool } from "pg";
import { fluent } from "stepchain";

export interface User { id: number; name: string; team: number }
export declare const db: Kysely<{ users: User; teams: { id: number; title: string } }>;
export declare const knex: Knex, drizzle: NodePgDatabase, pool: Pool, tracer: Tracer;
export const users = pgTable("users", { id: integer(), name: text() });
export declare class Email { from(address: string): this; to(address: string): this; send(): Promise<void> }
export const email = fluent(Email, "from to+ send");
export declare function record(event: string, details?: object): Promise<void>;
`;

const imports = `
import { createHash } from "node:crypto";
import { and, eq } from "drizzle-orm";
import { db, drizzle, email, knex, pool, record, tracer, type User, users } from "./shared.js";
`;

export const service = (number) => `${imports}
export class Service${number} {
  private readonly cache = new Map<number, User>();

  async find(team: number, name?: string) {
    let query = db.selectFrom("users").innerJoin("teams", "teams.id", "users.team").select(["users.id", "name as name${number}"]);
    if (name) query = query.where("name", "=", name);
    const rows = await query.where("team", "=", team).orderBy("users.id").execute();
    return rows.map((row) => row.id).filter((id) => !this.cache.has(id));
  }

  async rename(id: number, name: string): Promise<void> {
    await db.updateTable("users").set({ name: name.trim() }).where("id", "=", id).execute();
    await drizzle.update(users).set({ name }).where(eq(users.id, id));
    this.cache.delete(id);
    await record("renamed", { id, tag: createHash("sha1").update(name).digest("hex") });
  }

  async remove(ids: number[], team?: number): Promise<number> {
    const query = knex<User>("users").whereIn("id", ids);
    if (team) query.where({ team });
    try {
      return await query.del();
    } finally {
      for (const id of ids) this.cache.delete(id);
    }
  }

  count(team: number) {
    return tracer.startActiveSpan("count", async (span) => {
      try {
        const client = await pool.connect();
        try {
          return (await client.query("select from users where team = $1", [team])).rowCount;
        } finally {
          client.release();
        }
      } finally {
        span.end();
      }
    });
  }

  async invite(first: User, others: User[]): Promise<void> {
    let mail = email().from("team@example.com").to(first.name);
    for (const other of others) if (other.team === first.team) mail = mail.to(other.name);
    await mail.send();
    await record("invited");
  }
}`;

const repeated = (count, line) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** One function with `count` of each kind of chain, each through a branch. */
export const longFunction = (count) => `${imports}
export async function run(flags: boolean[]) {
${repeated(
  count,
  (index) => `
  let query${index} = db.deleteFrom("users").where("id", "=", ${index});
  if (flags[${index}]) query${index} = query${index}.where("team", "=", 1);
  await query${index}.execute();
  const mail${index} = email().from("a").to("b");
  if (flags[${index}]) mail${index}.to("c");
  await mail${index}.send();`,
)}
}`;

/** One function with `count` clients and filters, each through a branch, all in one `try`. */
export const failingFunction = (count) => `${imports}
export async function run(options: { id?: number; flags: boolean[] }) {
  const span = tracer.startSpan("run");
  try {
${repeated(
  count,
  (index) => `
    const client${index} = await pool.connect();
    try {
      if (options.flags[${index}]) await client${index}.query("select ${index}");
      await drizzle.delete(users).where(and(eq(users.id, ${index}), options.id ? eq(users.id, options.id) : undefined));
    } finally {
      client${index}.release();
    }`,
)}
  } catch (error) {
    await record("failed", { error });
  } finally {
    span.end();
  }
}`;

/** One chain of each kind, through `count` branches. */
export const branchingFunction = (count) => `${imports}
export async function run(flags: boolean[]) {
  let query = db.deleteFrom("users");
  let mail = email().from("a").to("b");
${repeated(
  count,
  (index) => `
  if (flags[${index}]) {
    query = query.where("team", "=", ${index});
    mail = mail.to("c");
  }`,
)}
  await query.where("id", "=", 1).execute();
  await mail.send();
}`;
