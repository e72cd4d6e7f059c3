import type { After } from "./after.js";
import type { CanSkip } from "./can-skip.js";
import type { FirstCalls } from "./first-calls.js";
import type { Always, Methods, WrittenRules } from "./grammar.js";
import type { Rules } from "./moves.js";
import type { Outlook } from "./outlook.js";
import type { Read } from "./read.js";
import type { RulesFrom, Tidied } from "./rules.js";
import type { Arrows, MovesFrom } from "./table.js";
import type { StateTable } from "./tree.js";

// The questions that types can ask about a place in a checked order, whichever way it was written.
// The run-time twin is machine.ts.
//
// `Definition` is the order, or [order, options]. `Rest` is the place: the text that is left of the
// order (a union, if that is ambiguous), or a table's state.

export type DefinitionOf<Order, Options> = [keyof Options] extends [never]
  ? TidyOrder<Order>
  : [TidyOrder<Order>, Options];

type TidyOrder<Order> = Order extends string ? Tidied<Order> : Order;

type OrderIn<Definition> = Definition extends [infer Order, unknown] ? Order : Definition;
type OptionsIn<Definition> = Definition extends [unknown, infer Options] ? Options : unknown;
type TableIn<Definition> = Extract<OrderIn<Definition>, StateTable>;

type RulesIn<Definition> = Definition extends [unknown, { rules: object }]
  ? RulesFrom<WrittenRules<Definition[1]>>
  : Rules<unknown, never>;

export type AlwaysIn<Definition> = Always<OptionsIn<Definition>>;

export type MethodsIn<Definition> = Methods<OrderIn<Definition>, OptionsIn<Definition>>;

// biome-ignore format: one case a line
export type Start<Definition> =
  OrderIn<Definition> extends string
    ? Read<OrderIn<Definition>> extends ["sequence", infer Items] ? Items : OrderIn<Definition>
    : TableIn<Definition>["start"];

export type CallsAt<Definition, Rest> =
  OrderIn<Definition> extends string
    ? FirstCalls<Rest, RulesIn<Definition>>
    : keyof MovesFrom<TableIn<Definition>, Rest>;

export type RestAfter<Definition, Rest, Name> =
  OrderIn<Definition> extends string
    ? After<Rest, Name, RulesIn<Definition>>
    : MovesFrom<TableIn<Definition>, Rest>[Name & keyof MovesFrom<TableIn<Definition>, Rest>];

// biome-ignore format: one case a line
export type CanEnd<Definition, Rest> =
  OrderIn<Definition> extends string ? CanSkip<Rest, RulesIn<Definition>["skippable"]>
  : OrderIn<Definition> extends { end: readonly (infer State)[] } ? (Rest extends State ? true : false)
  : [CallsAt<Definition, Rest>] extends [never] ? true : false;

export type OutlookAt<Definition, Rest, Verbatim> =
  OrderIn<Definition> extends string
    ? Outlook<Rest, RulesIn<Definition>, Verbatim>
    : Arrows<MovesFrom<TableIn<Definition>, Rest>>;
