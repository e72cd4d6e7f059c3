import type { After } from "./after.js";
import type { CanSkip } from "./can-skip.js";
import type { FirstCalls } from "./first-calls.js";
import type { Methods, Properties, WrittenRules } from "./grammar.js";
import type { Rules } from "./moves.js";
import type { NamesLeftInTable, NamesLeftInText } from "./names-left.js";
import type { Outlook } from "./outlook.js";
import type { Read } from "./read.js";
import type { NamesIn, NamesInRules, RulesFrom, Tidied } from "./rules.js";
import type { Arrows, MovesFrom } from "./table.js";
import type { StateTable } from "./tree.js";

// The questions that types can ask of a checked order, whichever way it was written.
// The run-time twin is machine.ts.
//
// `Definition` is the order, or [order, options]. `Rest` is what is left of it: a text (a union of
// texts, if the order is ambiguous), or the name of a table's state.

export type DefinitionOf<Order, Options> = [keyof Options] extends [never]
  ? TidyOrder<Order>
  : Pair<TidyOrder<Order>, Options>;

// Written in place, the tuple would remember `TidyOrder`, and the compiler would go back to that
// at every step.
type Pair<Order, Options> = Order extends unknown ? [Order, Options] : never;

type TidyOrder<Order> = Order extends string ? Tidied<Order> : Order;

type OrderIn<Definition> = Definition extends [infer Order, unknown] ? Order : Definition;
type OptionsIn<Definition> = Definition extends [unknown, infer Options] ? Options : unknown;
type TableIn<Definition> = Extract<OrderIn<Definition>, StateTable>;

type RulesIn<Definition> = Definition extends [unknown, { rules: object }]
  ? RulesFrom<WrittenRules<Definition[1]>>
  : Rules<unknown, never>;

/** Matches a definition of an order that is a text. */
type Textual = string | [string, unknown];

/** Matches a definition with `immutable: true`. */
export type Immutable = [unknown, { immutable: true }];

/** Matches a definition with `always: "*"`. */
export type AllowsOthers = [unknown, { always: "*" }];

/** Matches a definition that has `always`. */
export type WithAlways = [unknown, { always: unknown }];

/** Matches a definition that has `properties`. */
export type WithProperties = [unknown, { properties: readonly unknown[] }];

export type PropertiesIn<Definition> = Properties<OptionsIn<Definition>>;

/** The methods that `always` lists. */
export type ListedAlways<Definition> = Definition extends [
  unknown,
  { always: readonly (infer Name)[] },
]
  ? Name
  : never;

/** The methods that the order names. */
export type OrderedIn<Definition> = Methods<OrderIn<Definition>, OptionsIn<Definition>>;

// biome-ignore format: one case a line
export type Start<Definition> =
  Definition extends Textual
    ? Read<OrderIn<Definition>> extends ["sequence", infer Items] ? Items : OrderIn<Definition>
    : TableIn<Definition>["start"];

/** The rest after which no call of the order may follow. */
export type Finish<Definition> = Definition extends Textual
  ? ""
  : StatesWithNoMoves<TableIn<Definition>, keyof TableIn<Definition>["states"]>;

/**
 * Whether the order's last item is a call that it has nowhere else, as `build` is in
 * `set+ build`. Whichever way a chain has come, it is then finished by that call and by no other.
 */
// biome-ignore format: one case a line
export type HasClosingCall<Definition, Name = OrderedIn<Definition>> =
  Name extends string
    ? [Start<Definition>, OrderIn<Definition>] extends [`${string}, ${Name}`, `${infer Before}${Name}`]
      ? Name extends NamesIfItHolds<Before, Name> | NamesInRules<WrittenRules<OptionsIn<Definition>>> ? false : true
      : false
  : false;

// A text that does not even hold the name's letters need not be parsed.
type NamesIfItHolds<Text, Name extends string> = Text extends `${string}${Name}${string}`
  ? NamesIn<Text>
  : never;

type StatesWithNoMoves<Table extends StateTable, State> = State extends string | number
  ? [keyof MovesFrom<Table, `${State}`>] extends [never]
    ? `${State}`
    : never
  : never;

export type CallsAt<Definition, Rest> = Definition extends Textual
  ? FirstCalls<Rest, RulesIn<Definition>>
  : keyof MovesFrom<TableIn<Definition>, Rest>;

/** The calls that may come next or later. With `a{0}` a text would overstate them, so it gives none. */
// biome-ignore format: one case a line
export type NamesLeftAt<Definition, Rest, Bodies = RulesIn<Definition>["bodies"]> =
  Definition extends Textual
    ? [Extract<OrderIn<Definition> | Bodies[keyof Bodies], WithNoRounds>] extends [never]
      ? NamesLeftInText<Rest, Bodies>
      : never
    : NamesLeftInTable<TableIn<Definition>, Rest>;

type WithNoRounds = `${string}{${"0" | "0,0"}}${string}`;

export type RestAfter<Definition, Rest, Name> = Definition extends Textual
  ? After<Rest, Name, RulesIn<Definition>>
  : MovesFrom<TableIn<Definition>, Rest>[Name & keyof MovesFrom<TableIn<Definition>, Rest>];

// biome-ignore format: one case a line
export type CanEnd<Definition, Rest> =
  Definition extends Textual ? CanSkip<Rest, RulesIn<Definition>["skippable"]>
  : OrderIn<Definition> extends { end: readonly (infer State)[] } ? (Rest extends State ? true : false)
  : [CallsAt<Definition, Rest>] extends [never] ? true : false;

export type OutlookAt<Definition, Rest, Verbatim> = Definition extends Textual
  ? Outlook<Rest, RulesIn<Definition>, Verbatim>
  : Arrows<MovesFrom<TableIn<Definition>, Rest>>;
