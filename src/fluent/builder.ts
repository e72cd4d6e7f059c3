import type { Cursor } from "./cursor.js";

/**
 * The one object behind every step of a chain. It stands in front of the author's instance rather
 * than extend it, so `#private` fields work, other members are hidden, and the calls that the class
 * makes on itself are not checked.
 */
export class Builder {
  // An ordinary property, because V8 reads one of those faster than a private field across classes.
  declare readonly "~cursor": Cursor;

  constructor(cursor: Cursor) {
    this["~cursor"] = cursor;
  }

  $if(condition: unknown, branch: (step: this) => unknown): this {
    this["~cursor"].checkIdle("$if");
    if (condition) checkReturned("$if", this, branch(this));
    return this;
  }

  $each(
    items: Iterable<unknown>,
    body: (step: this, item: unknown, index: number) => unknown,
  ): this {
    this["~cursor"].checkIdle("$each");
    let index = 0;
    for (const item of items) checkReturned("$each", this, body(this, item, index++));
    return this;
  }

  $dynamic(): this {
    this["~cursor"].checkIdle("$dynamic");
    return this;
  }

  $fork(): Builder {
    this["~cursor"].checkIdle("$fork");
    return new (this.constructor as typeof Builder)(this["~cursor"].fork());
  }
}

function checkReturned(call: string, builder: Builder, result: unknown): void {
  if (result !== builder && result !== undefined) {
    throw new TypeError(
      `The callback of ${call} must return the step that it reached, not a promise or a value`,
    );
  }
}
