// A server action whose `handler` needs `metadata` first, but only if the client declares some.
import { type Carried, fluent, type Next } from "stepchain";

/** A guard: `unknown` lets the call through, and a sentence is the error. */
type HasMetadata<This, Metadata> = undefined extends Metadata
  ? unknown
  : Carried<This, "hasMetadata", false> extends true
    ? unknown
    : "Call metadata() before handler()";

// biome-ignore lint/suspicious/noExplicitAny: the signature above the body has checked both
type Handler = (input: any, metadata: any) => unknown;

export class Action<Metadata = undefined> {
  private given?: Metadata;
  private parse: (raw: unknown) => unknown = () => undefined;

  metadata(metadata: Metadata): Next<this, { hasMetadata: true }> {
    this.given = metadata;
    return this;
  }

  input<Input>(parse: (raw: unknown) => Input): Next<this, { input: Input }> {
    this.parse = parse;
    return this;
  }

  handler<Result>(
    this: HasMetadata<this, Metadata>,
    run: (input: Carried<this, "input", undefined>, metadata: Metadata) => Result,
  ): (raw?: unknown) => Result;
  // The body has a signature of its own, so that its `this` is the class and not the guard.
  handler(run: Handler): (raw?: unknown) => unknown {
    return (raw) => run(this.parse(raw), this.given);
  }
}

export const action = fluent(Action, "(metadata? & input?) handler");
