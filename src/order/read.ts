import type { Alternatives } from "./alternatives.js";

// Types keep an order as text, never as a tree: text stays flat however long a chain grows, and it
// reads well in a hover. `Read` gives the top node of a text, with its parts as text again, and the
// compiler remembers the answer for each text. The kinds are those of tree.ts.
//
// Two spellings exist only here. Each marks a top level that splits with no bracket matching:
//   "a, (b c)+"     a sequence
//   "[a & (b c)?]"  the operands of an `&` group that are still open

// "a b|c" -> ["choice", "a b" | "c"]
// biome-ignore format: one case a line
export type Read<Text> =
  Text extends `[${infer Group}]` ? ["anyOrder", Group]
  : Text extends WithOperator ? ReadGroup<Text>
  : Text extends CompoundText ? ReadSingle<Text>
  : ["named", Text];

// biome-ignore format: one case a line
type ReadGroup<Text> =
  Separate<Text, "|", " | "> extends `${infer One} | ${infer Others}` ? ["choice", Alternatives<`${One} | ${Others}`>]
  : Separate<Text, "&", " & "> extends `${infer One} & ${infer Others}` ? ["anyOrder", `${One} & ${Others}`]
  : Separate<Text, " ", ", "> extends `${infer One}, ${infer Others}` ? ["sequence", `${One}, ${Others}`]
  : ReadSingle<Text>;

// biome-ignore format: one case a line
type ReadSingle<Text> =
  Text extends `${infer Body}?` ? ["repeat", Body, "0", "1"]
  : Text extends `${infer Body}*` ? ["repeat", Body, "0", ""]
  : Text extends `${infer Body}+` ? ["repeat", Body, "1", ""]
  : Text extends `${infer Counted}}` ? ReadCount<Counted, "">
  : Text extends `(${infer Inside})` ? Read<Inside>
  : ["named", Text];

// The count starts at the last brace: "(a{2} b){1,4" -> ["repeat", "(a{2} b)", "1", "4"]
// biome-ignore format: one case a line
type ReadCount<Text, Before extends string> =
  Text extends `${infer Part}{${infer Later}` ? ReadCount<Later, `${Before}${Part}{`>
  : Before extends `${infer Body}{`
    ? Text extends `${infer Min},${infer Max}` ? ["repeat", Body, Min, Max] : ["repeat", Body, Text, Text]
  : never;

// The compiler builds a named union once, but one that is written in place at every use.
type WithOperator = `${string} ${string}` | `${string}${"|" | "&"}${string}`;

/** Any text but a method's name. */
export type CompoundText = WithOperator | `${string}${"?" | "*" | "+" | "}" | ")" | ">" | "]"}`;

// One text after another: Then<"a", "b, c"> -> "a, b, c"
export type Then<First, Later> = First extends ""
  ? Later
  : Later extends ""
    ? First
    : `${First & string}, ${Later & string}`;

// Operands<"a & b"> -> "a" | "b". Every step of an `&` group runs this, so it takes five at a time.
export type Operands<
  Text,
  Found = never,
> = Text extends `${infer One} & ${infer Two} & ${infer Three} & ${infer Four} & ${infer Five} & ${infer Others}`
  ? Operands<Others, Found | One | Two | Three | Four | Five>
  : Text extends `${infer One} & ${infer Others}`
    ? Operands<Others, Found | One>
    : Found | Text;

// Respells an operator outside brackets: Separate<"a (b c) d", " ", ", "> -> "a, (b c), d"
// biome-ignore format: one case a line
type Separate<Text, Operator extends string, Separator extends string, Done extends string = ""> =
  Text extends `${infer Part}${Operator}${infer Later}`
    ? Part extends `${infer Plain}(${infer Inside}`
      ? Closed<`${Inside}${Operator}${Later}`, "(", "("> extends [infer Bracketed extends string, infer Unread]
        ? Separate<Unread, Operator, Separator, `${Done}${Plain}${Bracketed}`>
        : never
      : Separate<Later, Operator, Separator, `${Done}${Part}${Separator}`>
  : `${Done}${Text & string}`;

// Reads on until the open brackets close: Closed<"a (b)) c", "(", "("> -> ["(a (b))", " c"]
// biome-ignore format: one case a line
type Closed<Text, Open, Done extends string> =
  Text extends `${infer Part})${infer Later}`
    ? Opened<Part, Open> extends `(${infer Outer}`
      ? Outer extends "" ? [`${Done}${Part})`, Later] : Closed<Later, Outer, `${Done}${Part})`>
      : never
  : never;

type Opened<Text, Open> = Text extends `${string}(${infer Later}`
  ? Opened<Later, `(${Open & string}`>
  : Open;
