import { refuse, type Worded } from "../order/problems.js";
import type { AnyMethod } from "./cursor.js";

// Checks the names in an order against the class.

const unknownMethod = "Unknown method '%': the class has no such method (a field does not count)";
const reservedName = "Reserved name '%': rename the method";

// Every object type has the members of `Object.prototype`, so no step could withhold one.
// With `then`, `await` would call the builder.
// biome-ignore format: a table
type Reserved =
  | "then" | "$if" | "$each" | "$fork" | "$dynamic" | keyof typeof Object.prototype | "__proto__"
  | `__${"define" | "lookup"}${"Getter" | "Setter"}__`;

// For a generic class, the compiler first tries the call with nothing known of the class.
// biome-ignore format: one case a line
export type MethodProblem<Class, Name> =
  Name extends Reserved ? Worded<typeof reservedName, Name>
  : [keyof Class] extends [never] ? (unknown extends Class ? never : Worded<typeof unknownMethod, Name>)
  : Name extends keyof Class ? (Class[Name] extends (...args: never) => unknown ? never : Worded<typeof unknownMethod, Name>)
  : Worded<typeof unknownMethod, Name>;

export function methodOf(prototype: object, name: string): AnyMethod {
  if (name in {} || /^(then|\$(if|each|fork|dynamic))$/.test(name)) refuse(reservedName, name);
  // Descriptors, because reading a getter would run it.
  let owner = prototype;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner);
  const method = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
  return typeof method === "function" ? method : refuse(unknownMethod, name);
}
