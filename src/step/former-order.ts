// A library's declaration files spell out the order of each step that it exports. The order of
// `transaction` has gained `rows` since the first release, so a step that is spelt with the former
// order is read as one of the current order. Otherwise the two could not be mixed.

export type FormerOrder = "(updateTable (row column+)+)+ getTransaction";

export type CurrentOrder = "(updateTable (row column+|rows)+)+ getTransaction";

/** Marks the class of `transaction`. A user's own class may well have the same order. */
export interface HasFormerOrder {
  readonly "~has former order": true;
}

export type CurrentCalls<Allowed> = Allowed extends "row" ? "row" | "rows" : Allowed;

// CurrentRest<"column+, (row column+)*"> -> "column+, (row column+|rows)*"
export type CurrentRest<Rest> = Rest extends unknown[]
  ? { [Index in keyof Rest]: Respelt<Rest[Index]> }
  : Respelt<Rest>;

type Respelt<
  Text,
  Done extends string = "",
> = Text extends `${infer Before}row column+)${infer After}`
  ? Respelt<After, `${Done}${Before}row column+|rows)`>
  : Text extends string
    ? `${Done}${Text}`
    : Text;
