// A SQL `case` whose result type grows with each branch. One class and one line take the place of
// a class for each step.
import { type Becomes, fluent } from "stepchain";

export interface Expression<Value> {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** For types only. */
  readonly value?: Value;
}

/** `Otherwise` is what a row gets if no branch fits: `null`, until `else` is called. */
export class Case<Result = never, Otherwise = null> {
  constructor(
    private readonly words: readonly string[] = ["case"],
    private readonly parameters: readonly unknown[] = [],
  ) {}

  when(test: string): Case<Result, Otherwise> {
    return new Case([...this.words, `when ${test}`], this.parameters);
  }

  // biome-ignore lint/suspicious/noThenProperty: SQL's word
  then<const Value>(value: Value): Becomes<this, Case<Result | Value, Otherwise>> {
    return new Case([...this.words, "then ?"], [...this.parameters, value]);
  }

  else<const Value>(value: Value): Becomes<this, Case<Result, Value>> {
    return new Case([...this.words, "else ?"], [...this.parameters, value]);
  }

  end(): Expression<Result | Otherwise> {
    return { sql: [...this.words, "end"].join(" "), parameters: this.parameters };
  }
}

export const sqlCase = fluent(() => new Case(), "(when then)+ else? end", { immutable: true });
