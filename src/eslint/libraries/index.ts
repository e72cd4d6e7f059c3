import type { OrderEntry } from "../order-entry.js";
import { filteredWrites } from "./drizzle/filtered-writes.js";
import { singleWhere } from "./drizzle/single-where.js";
import { knex } from "./knex.js";
import { kysely } from "./kysely.js";
import { nodeCrypto } from "./node-crypto.js";
import { opentelemetry } from "./opentelemetry.js";
import { pg } from "./pg.js";
import type { ReadyOrder } from "./ready-order.js";

const drizzle = [filteredWrites, singleWhere];
const libraries = { kysely, knex, drizzle, pg, opentelemetry, nodeCrypto };

export const readyEntries = Object.fromEntries(
  Object.entries(libraries).map(([name, orders]) => [name, orders.map(({ entry }) => entry)]),
) as Record<keyof typeof libraries, OrderEntry[]>;

/**
 * The ready order that an entry was copied from. A rule's options are plain data, so it is known by
 * its order and its type. The copy may have more types, and other keys.
 */
export function readyOrderOf({ order, type }: OrderEntry): ReadyOrder | undefined {
  const isSame = (one: unknown, other: unknown): boolean =>
    JSON.stringify(one) === JSON.stringify(other);
  return Object.values(libraries)
    .flat()
    .find(
      ({ entry }) =>
        isSame(entry.order, order) && [type].flat().some((one) => isSame(entry.type, one)),
    );
}
