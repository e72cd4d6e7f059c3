import { type Parse, parse } from "./parse.js";
import {
  alwaysAndOrdered,
  alwaysAndProperty,
  notAnOrder,
  type notLiteral,
  refuse,
  unknownOption,
  unknownRule,
  type Worded,
} from "./problems.js";
import {
  checkRecursion,
  type NamesIn,
  type NamesInRules,
  parseRule,
  type RecursionProblem,
  type RuleName,
  type RuleSyntaxProblem,
  type RulesFrom,
  ruleName,
  skippableRules,
} from "./rules.js";
import {
  type AllArrows,
  endStates,
  rulesOfTable,
  type StateProblem,
  type StatesUsed,
} from "./table.js";
import type { Grammar, OrderNode, StateTable } from "./tree.js";

// Checks an order together with its options.

export interface OrderOptions {
  /** Named pieces of an order, used as `<name>`. They may refer to each other and to themselves. */
  readonly rules?: { readonly [name: string]: string } | undefined;
  /**
   * Methods that are allowed at every step, and leave the step unchanged. `"*"` is every public
   * method that the order does not name, apart from `then`.
   */
  readonly always?: readonly (string | symbol)[] | "*" | undefined;
  /**
   * Fields and getters, which are read and not called. If the order names one, to read it is the
   * call. Any other can be read at every step.
   */
  readonly properties?: readonly string[] | undefined;
  /** For a builder whose methods return a new instance: no call changes the step that it was made on. */
  readonly immutable?: boolean | undefined;
}

export type WrittenRules<Options> = Options extends { rules: infer Written extends object }
  ? Written
  : unknown;

export type Always<Options> = Options extends { always: readonly (infer Name)[] } ? Name : never;

export type Properties<Options> = Options extends { properties: readonly (infer Name)[] }
  ? Name
  : never;

// Every method that the order names.
export type Methods<Order, Options> = Order extends StateTable
  ? AllArrows<Order>[0]
  : [keyof Options] extends [never]
    ? NamesIn<Order>
    : Exclude<Names<Order, Options>, `<${string}`>;

type Names<Order, Options> = NamesIn<Order> | NamesInRules<WrittenRules<Options>>;

// The first problem, or `never`. A check runs only when those before it found nothing.
// The usual order, a text with no options, needs few of them.
// biome-ignore format: one check a line
export type OrderProblem<Order, Options> =
  [Order, keyof Options] extends [string, never] ? TextProblem<Order & string>
  : [LiteralProblem<Order, Options>] extends [never]
    ? [OptionProblem<Order, Options>] extends [never]
      ? [BodyProblem<Order, Options>] extends [never]
        ? OverlapProblem<Always<Options>, Methods<Order, Options>, Properties<Options>>
        : BodyProblem<Order, Options>
      : OptionProblem<Order, Options>
    : LiteralProblem<Order, Options>;

// biome-ignore format: one check a line
type TextProblem<Order extends string> =
  IsLoose<Order> extends true ? LooseOrder
  : Parse<Order> extends string ? Parse<Order>
  : Order extends `${string}<${string}` ? Worded<typeof unknownRule, UnknownRules<Order, unknown>>
  : never;

// biome-ignore format: one check a line
type OverlapProblem<Listed, Ordered, Read> =
  [Listed & Ordered] extends [never] ? Worded<typeof alwaysAndProperty, Listed & Read>
  : Worded<typeof alwaysAndOrdered, Listed & Ordered>;

export type LooseOrder = Worded<typeof notLiteral, "order">;
export type LooseOptions = Worded<typeof notLiteral, "options">;

// Types alone need this check: they cannot read a text that they know only as `string`.
// biome-ignore format: one check a line
type LiteralProblem<Order, Options> =
  true extends (Order extends StateTable ? IsLooseTable<Order> : IsLoose<Order>) ? LooseOrder
  : true extends IsLoose<Always<Options> | Properties<Options> | WrittenRules<Options>[keyof WrittenRules<Options>]>
    ? LooseOptions
  : Options extends { immutable: infer Flag } ? (boolean extends Flag ? LooseOptions : never)
  : never;

// A move that is still being typed has the type `any`, which alone here fits `null`.
type IsLooseTable<Table extends StateTable> = [StatesUsed<Table>] extends [null]
  ? true
  : IsLoose<StatesUsed<Table> | keyof Table["states"]>;

// Only a literal, or one particular symbol, makes a member that an empty object lacks.
type IsLoose<Name> = Name extends PropertyKey
  ? Record<never, never> extends Record<Name, never>
    ? true
    : false
  : false;

type OptionProblem<Order, Options> = Worded<
  typeof unknownOption,
  Order extends string
    ? Exclude<keyof Options, keyof OrderOptions>
    :
        | Exclude<keyof Options, Exclude<keyof OrderOptions, "rules">>
        | Exclude<keyof Order, keyof StateTable>
>;

// biome-ignore format: one check a line
type BodyProblem<Order, Options, Written = WrittenRules<Options>> =
  Order extends StateTable ? StateProblem<Order>
  : unknown extends Written ? TextProblem<Order & string>
  : Parse<Order & string> extends string ? Parse<Order & string>
  : [RuleSyntaxProblem<Written>] extends [never]
    ? [UnknownRules<Order, Options>] extends [never]
      ? RecursionProblem<RulesFrom<Written>>
      : Worded<typeof unknownRule, UnknownRules<Order, Options>>
    : RuleSyntaxProblem<Written>;

type UnknownRules<Order, Options> = Exclude<
  RuleName<Names<Order, Options> & `<${string}`>,
  `${keyof WrittenRules<Options> & (string | number)}`
>;

export function grammarOf(order: string | StateTable, options: OrderOptions): Grammar {
  const body = typeof order === "string" ? fromText(order, options) : fromTable(order, options);
  const allowsOthers = options.always === "*";
  const listed = allowsOthers ? [] : [...new Set([options.always ?? []].flat())];
  const always = listed.filter((name): name is string => typeof name !== "symbol");
  const alwaysSymbols = listed.filter((name) => typeof name === "symbol");
  for (const name of always) if (body.methods.includes(name)) refuse(alwaysAndOrdered, name);
  const properties = [options.properties ?? []].flat();
  for (const name of always) if (properties.includes(name)) refuse(alwaysAndProperty, name);
  const methods = [...new Set(body.methods)];
  return { ...body, methods, always, alwaysSymbols, allowsOthers, properties };
}

type Body = Omit<Grammar, "always" | "alwaysSymbols" | "allowsOthers" | "properties">;

const commonOptions = ["always", "properties", "immutable"];

function fromText(text: string, options: OrderOptions): Body {
  checkKeys(options, ["rules", ...commonOptions]);
  const { order: root, names } = parse(text);
  const rules = new Map<string, OrderNode>();
  for (const [name, written] of Object.entries(options.rules ?? {})) {
    const rule = parseRule(name, written);
    rules.set(name, rule.order);
    names.push(...rule.names);
  }
  for (const rule of names.flatMap(ruleName)) if (!rules.has(rule)) refuse(unknownRule, rule);
  const skippable = skippableRules(rules);
  checkRecursion(rules, skippable);
  return { root, rules, skippable, methods: names.filter((name) => name[0] !== "<") };
}

function fromTable(table: StateTable, options: OrderOptions): Body {
  if (!table?.states) refuse(notAnOrder);
  checkKeys(options, commonOptions);
  checkKeys(table, ["start", "states", "end"]);
  const rules = rulesOfTable(table);
  const methods = Object.values(table.states).flatMap(Object.keys);
  return {
    root: { kind: "rule", name: `${table.start}` },
    rules,
    skippable: new Set(endStates(table).map((state) => `<${state}>`)),
    methods,
    table,
  };
}

function checkKeys(given: object, known: string[]): void {
  for (const key in given) if (!known.includes(key)) refuse(unknownOption, key);
}
