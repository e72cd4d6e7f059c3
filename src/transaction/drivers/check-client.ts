import { badInput, fieldOf } from "../errors.js";

/** Refuses a client that lacks one of the methods, such as a promise that was not awaited. */
export function checkClient(client: unknown, methods: string[], expectation: string): void {
  if (!methods.every((name) => isFunction(client, name))) {
    const promised = isFunction(client, "then");
    throw badInput(promised ? `${expectation}, not a promise: await it first` : expectation);
  }
}

/** A package whose private members a driver reads. */
export interface Package {
  readonly name: string;
  readonly testedVersions: string;
}

/**
 * Refuses a version of a package that lacks a member, before anything depends on it. `members` says
 * for each name whether it is there.
 */
export function checkMembers(
  { name, testedVersions }: Package,
  members: Record<string, boolean>,
): void {
  const missing = Object.keys(members).find((member) => !members[member]);
  if (missing === undefined) return;
  throw badInput(
    `This version of ${name} has no ${missing}, which stepchain needs. It works with ${name} ${testedVersions}`,
  );
}

export function isFunction(owner: unknown, name: string): boolean {
  return typeof fieldOf(owner, name) === "function";
}
