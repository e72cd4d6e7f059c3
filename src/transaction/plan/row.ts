import type { Fault } from "../errors.js";
import type { Shape } from "./shape.js";
import type { Stored } from "./values.js";

/** One `row` call with its `column` calls. The values are in the order of the shape's names. */
export interface Row {
  shape: Shape;
  readonly key: readonly Stored[];
  readonly values: Stored[];
}

export function faultAt({ shape, key }: Row): Fault {
  const { table, keys } = shape.target.given;
  return { table, key: Object.fromEntries(keys.map((name, index) => [name, key[index]])) };
}
