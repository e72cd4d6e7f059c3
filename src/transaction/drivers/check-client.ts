import { badInput, fieldOf } from "../errors.js";

/** Refuses a client that lacks one of the methods, such as a promise that was not awaited. */
export function checkClient(client: unknown, methods: string[], expectation: string): void {
  if (!methods.every((name) => typeof fieldOf(client, name) === "function")) {
    const promised = typeof fieldOf(client, "then") === "function";
    throw badInput(promised ? `${expectation}, not a promise: await it first` : expectation);
  }
}
