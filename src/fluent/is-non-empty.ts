/**
 * Narrows a list to one with at least one item. `$each` over such a list also offers the calls
 * that need a round to have run. Checking `length` yourself does not narrow the type.
 *
 * @example
 * ```ts
 * import { fluent, isNonEmpty } from "stepchain";
 * declare class Email { to(address: string): this; send(): void }
 * declare const addresses: string[];
 *
 * if (isNonEmpty(addresses)) {
 *   fluent(Email, "to+ send")().$each(addresses, (step, address) => step.to(address)).send();
 * }
 * ```
 */
export function isNonEmpty<List extends readonly unknown[]>(
  list: List,
): list is List & readonly [List[number], ...List[number][]] {
  return list.length > 0;
}
