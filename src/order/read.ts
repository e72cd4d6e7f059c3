// Types keep an order as text, never as a tree: text stays flat however long a chain grows, and it
// reads well in a hover. `Read` gives the top node of a text, with its parts as text again, and the
// compiler remembers the answer for each text. The kinds are those of tree.ts.
//
// Two spellings exist only here. Each marks a top level that splits with no bracket matching:
//   "a, (b c)+"     a sequence
//   "[a & (b c)?]"  the operands of an `&` group that are still open

// "a b|c" -> { kind: "choice"; parts: "a b" | "c" }
// biome-ignore format: one case a line
export type Read<Text> =
  Text extends `${infer First}, ${infer Others}` ? Sequence<First, Others>
  : Text extends `[${infer Operands}]` ? AnyOrder<Operands>
  : Text extends `${string}${"|" | "&" | " "}${string}` ? ReadGroup<Text>
  : ReadSingle<Text>;

// biome-ignore format: one case a line
type ReadGroup<Text> =
  Separate<Text, "|", " | "> extends infer Parts extends `${string} | ${string}` ? Choice<Members<Parts, " | ">>
  : Separate<Text, "&", " & "> extends infer Parts extends `${string} & ${string}` ? AnyOrder<Parts>
  : Separate<Text, " ", ", "> extends `${infer First}, ${infer Others}` ? Sequence<First, Others>
  : ReadSingle<Text>;

// biome-ignore format: one case a line
type ReadSingle<Text> =
  Text extends `${infer Body}?` ? Repeat<Body, "0", "1">
  : Text extends `${infer Body}*` ? Repeat<Body, "0", "">
  : Text extends `${infer Body}+` ? Repeat<Body, "1", "">
  : Text extends `${infer Counted}}` ? ReadCount<Counted, "">
  : Text extends `(${infer Inside})` ? Read<Inside>
  : Named<Text>;

// The count starts at the last brace: "(a{2} b){1,4" -> Repeat<"(a{2} b)", "1", "4">
// biome-ignore format: one case a line
type ReadCount<Text, Before extends string> =
  Text extends `${infer Part}{${infer Later}` ? ReadCount<Later, `${Before}${Part}{`>
  : Before extends `${infer Body}{`
    ? Text extends `${infer Min},${infer Max}` ? Repeat<Body, Min, Max> : Repeat<Body, Text, Text>
  : never;

/** A call or a rule: `a` or `<a>`. */
export interface Named<Name> {
  kind: "named";
  name: Name;
}
export interface Sequence<First, Others> {
  kind: "sequence";
  first: First;
  others: Others;
}
export interface Choice<Parts> {
  kind: "choice";
  parts: Parts;
}
export interface AnyOrder<Operands> {
  kind: "anyOrder";
  operands: Operands;
}
export interface Repeat<Body, Min, Max> {
  kind: "repeat";
  body: Body;
  min: Min;
  max: Max;
}

// One text after another: Then<"a", "b, c"> -> "a, b, c"
export type Then<First, Later> = First extends ""
  ? Later
  : Later extends ""
    ? First
    : `${First & string}, ${Later & string}`;

// Members<"a & b", " & "> -> "a" | "b"
export type Members<
  Text,
  Separator extends string,
  Found = never,
> = Text extends `${infer Member}${Separator}${infer Others}`
  ? Members<Others, Separator, Found | Member>
  : Found | Text;

// Respells an operator outside brackets: Separate<"a (b c) d", " ", ", "> -> "a, (b c), d"
type Separate<
  Text,
  Operator extends string,
  Separator extends string,
  Open = "",
  Done extends string = "",
> = Text extends `${infer Part}${Operator}${infer Later}`
  ? StillOpen<Part, Open> extends ""
    ? Separate<Later, Operator, Separator, "", `${Done}${Part}${Separator}`>
    : Separate<Later, Operator, Separator, StillOpen<Part, Open>, `${Done}${Part}${Operator}`>
  : `${Done}${Text & string}`;

// StillOpen<"((a)", "("> -> "(("
type StillOpen<Text, Open> = Text extends `${infer Before}(${infer After}`
  ? StillOpen<`${Before}${After}`, `(${Open & string}`>
  : Text extends `${string})${infer After}`
    ? StillOpen<After, Open extends `(${infer Outer}` ? Outer : never>
    : Open;
