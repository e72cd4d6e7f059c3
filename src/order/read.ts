import type { Alternatives } from "./alternatives.js";
import type { ReadCount } from "./count.js";

// Types keep an order as text, never as a tree: text stays flat however long a chain grows, and it
// reads well in a hover. The compiler remembers each answer here for each text.
//
// An item is a call, a rule or a pair of brackets, with its suffixes. A rest is a sequence of items,
// in a spelling that splits with no bracket matching:
//   "a, (b c)+"     a sequence of two items
//   "[a & (b c)?]"  one item: the operands of an `&` group that are still open
// Users' declaration files hold such texts, so their meaning must not change.

// The sequences that a text can be: Sequences<"a b|c&d"> -> "a, b" | "[c & d]"
// biome-ignore format: one case a line
export type Sequences<Text> =
  Text extends AlreadySpelled ? Text
  : Text extends `${string}|${string}` ? AsSequence<Alternatives<Separate<Text, "|", " | ", "">>>
  : AsSequence<Text>;

// A text that is not a choice: AsSequence<"a (b|c)"> -> "a, (b|c)"
// biome-ignore format: one case a line
export type AsSequence<Text> =
  Text extends `${string}&${string}`
    ? Separate<Text, "&", " & ", ""> extends `${infer One} & ${infer Others}` ? `[${One} & ${Others}]`
    : Separate<Text, " ", ", ", "">
  : Text extends `${string} ${string}` ? Separate<Text, " ", ", ", "">
  : Text;

// The top of a text, inside any brackets: Read<"(a+)"> -> ["repeat", "a", "1", ""]
// biome-ignore format: one case a line
export type Read<Text> =
  Text extends WithOperator
    ? Separate<Text, "|", " | ", ""> extends `${string} | ${string}` ? ["choice", Text]
    : AsSequence<Text> extends `${string}, ${string}` ? ["sequence", AsSequence<Text>]
    : ReadItem<AsSequence<Text>>
  : ReadItem<Text>;

// biome-ignore format: one case a line
type ReadItem<Item> =
  Item extends `${infer Body}?` ? ["repeat", Body, "0", "1"]
  : Item extends `${infer Body}*` ? ["repeat", Body, "0", ""]
  : Item extends `${infer Body}+` ? ["repeat", Body, "1", ""]
  : Item extends `${string}}` ? ReadCount<Item>
  : Item extends `(${infer Inside})` ? Read<Inside>
  : ["single", Item];

// The compiler builds a named union once. One that is written in place, or that a template
// produces, it builds at every use.
type AlreadySpelled = `${string}, ${string}` | `[${string}`;
type WithOperator = `${string} ${string}` | `${string}${"|" | "&"}${string}`;

/** An item that has a suffix or brackets to take off. */
export type Wrapped = `${string}${"?" | "*" | "+" | "}"}` | `${string})`;

/** A text whose last item is more than a method's name. */
export type EndsInMark = Wrapped | `${string}${">" | "]"}`;

/** Any text but a method's name. */
export type CompoundText = WithOperator | EndsInMark;

// Operands<"a & b"> -> "a" | "b". Every step of an `&` group runs this, so it takes five at a time.
export type Operands<
  Text,
  Found = never,
> = Text extends `${infer One} & ${infer Two} & ${infer Three} & ${infer Four} & ${infer Five} & ${infer Others}`
  ? Operands<Others, Found | One | Two | Three | Four | Five>
  : LastOperands<Text, Found>;

type LastOperands<Text, Found> = Text extends `${infer One} & ${infer Others}`
  ? LastOperands<Others, Found | One>
  : Found | Text;

// Respells an operator outside brackets: Separate<"a (b c) d", " ", ", ", ""> -> "a, (b c), d"
// biome-ignore format: one case a line
type Separate<Text, Operator extends string, Separator extends string, Done extends string> =
  Text extends `${infer Part}${Operator}${infer Later}`
    ? Part extends `${string}(${string}`
      ? PassBrackets<`${Part}${Operator}${Later}`, Operator, Separator, Done, "">
      : Separate<Later, Operator, Separator, `${Done}${Part}${Separator}`>
  : `${Done}${Text & string}`;

// Copies text up to the bracket that closes the first one. `Open` has a "(" for each that is open.
// biome-ignore format: one case a line
type PassBrackets<Text, Operator extends string, Separator extends string, Done extends string, Open extends string> =
  Text extends `${infer Part})${infer Later}`
    ? `${Open}${Part}` extends `${string}(${string}(${infer Inner}`
      ? PassBrackets<Later, Operator, Separator, `${Done}${Part})`, `(${Inner}`>
      : Separate<Later, Operator, Separator, `${Done}${Part})`>
  : never;
