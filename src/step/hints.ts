import type {
  LooseOrder,
  Methods,
  OrderOptions,
  Properties,
  WrittenRules,
} from "../order/grammar.js";
import type { Character, Separator, Times5, Times20 } from "../order/tokens.js";
import type { StateTable } from "../order/tree.js";
import type { NothingCarried } from "./carried.js";
import type { MethodsOf, NeverAlways, NeverOrdered } from "./class-members.js";
import type { StepAt } from "./step.js";

// What the editor works with while a definition is wrong, as it is while the author types it.
// The completions inside a string are the literals in its parameter's type.

type Orderable<Class, Options> = Exclude<
  MethodsOf<Class> | (Properties<Options> & keyof Class),
  NeverOrdered
> &
  string;

// The first branch is never taken. It is there for `Order` to be inferred from.
// biome-ignore format: one case a line
export type OrderHints<Class, Order, Options> =
  [Order] extends [never] ? Order
  : [Order] extends [string] ? Completed<Order, Orderable<Class, Options>>
  : TableHints<Orderable<Class, Options>, StateNames<Order>>;

type StateNames<Table> = Table extends { states: infer States }
  ? `${keyof States & (string | number)}`
  : string;

interface TableHints<Name extends string, State> {
  start: State;
  states: { [state: string]: { [Method in Name]?: State } };
  end?: readonly State[];
}

export type OptionHints<Class, Options> = [Options] extends [never]
  ? Options
  : Omit<OrderOptions, "always" | "properties" | "rules"> & {
      properties?: readonly Exclude<keyof Class & string, MethodsOf<Class>>[];
      always?: "*" | readonly Exclude<MethodsOf<Class>, NeverAlways>[];
      rules?: {
        [Rule in keyof WrittenRules<Options>]: Completed<
          WrittenRules<Options>[Rule],
          Orderable<Class, Options>
        >;
      };
    };

/**
 * The type of the order's parameter. A bad order is refused by asking for its problem in its place,
 * which the compiler then prints.
 *
 * To find completions, the editor also tries the call with `Order` at its constraint. The problem
 * is then a pattern, since a literal would be offered as a completion. Give `Found` in `NoInfer`,
 * or that try infers through the whole parser.
 */
// biome-ignore format: one case a line
export type Valid<Class, Order, Options, Found> =
  [Found] extends [never] ? Order | NoInfer<Continued<Class, Order, Options>>
  : StateTable extends Order ? `${LooseOrder}${string}`
  : NoInfer<Found>;

/** For a right order that ends where a name could follow: the order with each name added. */
// biome-ignore format: one case a line
type Continued<Class, Order, Options> =
  Order extends `${string} ` ? `${Order}${Orderable<Class, Options>}`
  : Order extends `${string}${"?" | "*" | "+" | ")" | "}"}` ? `${Order} ${Orderable<Class, Options>}`
  : never;

// A type may loop only 1,000 times, so a text of 900 characters or more gets no completions.
type TooLongToScan = `${Times20<Times5<Times5<Character>>>}${Times20<Times20<Character>>}${string}`;

// The text with a method in place of an unfinished word:
// Completed<"(sel | count) from w", Names> -> "(select | count) from w" | "(sel | count) from where"
// biome-ignore format: one case a line
type Completed<Text, Names extends string> =
  string extends Text ? never
  : Text extends TooLongToScan ? never
  : Exclude<Scan<Text, Names, "", "", never>, Text>;

// biome-ignore format: one case a line
type Scan<Unread, Names extends string, Before extends string, Word extends string, Found> =
  Unread extends `${infer Character}${infer Later}`
    ? Character extends Separator
      ? Scan<Later, Names, `${Before}${Word}${Character}`, "", Found | IfUnfinished<Before, Word, Unread, Names>>
      : Scan<Later, Names, Before, `${Word}${Character}`, Found>
    : Found | WithEachMethod<Before, Word, "", Names>;

// Within the text, a word is unfinished if it is no method, or is missing before a closing bracket.
// biome-ignore format: one case a line
type IfUnfinished<Before extends string, Word extends string, After extends string, Names extends string> =
  Word extends Names ? never
  : Word extends "" ? ([Before, After] extends GapBeforeBracket ? WithEachMethod<Before, Word, After, Names> : never)
  : WithEachMethod<Before, Word, After, Names>;

type GapBeforeBracket = [`${string}${" " | "(" | "|" | "&"}`, `)${string}`];

// The methods that begin with the word, or all if none does. A rule's name or a count is no method.
// biome-ignore format: one case a line
type WithEachMethod<Before extends string, Word extends string, After extends string, Names extends string> =
  Before extends `${string}${"<" | "{" | "," | ", "}` ? never
  : [Names & `${Word}${string}`] extends [never] ? `${Before}${Names}${After}`
  : `${Before}${Names & `${Word}${string}`}${After}`;

/** What the compiler itself makes of a type that has an error: it is then not reported again. */
// biome-ignore lint/suspicious/noExplicitAny: only ever seen beside a compile error
export type AfterError = any;

/**
 * The first step of a factory whose definition has an error. It allows every method in any order,
 * and the names that the order has for methods that are gone, so the error is not repeated at each
 * use of the factory.
 */
// biome-ignore format: one case a line
export type StepAfterError<Class, Order, Options> =
  unknown extends Class ? AfterError
  : StepAt<
      Class & MissingMethods<Class, Exclude<Methods<Order, Options>, keyof Class>, Order>,
      unknown,
      ["", { always: "*"; properties: Properties<Options>[] }],
      NothingCarried
    >;

// A method that is gone is taken to continue the chain, unless it was the last call.
type MissingMethods<Class, Names, Order> = {
  [Name in Names & string]: (
    ...args: AfterError[]
  ) => Order extends `${string}${Name}` ? AfterError : Class & MissingMethods<Class, Names, Order>;
};
