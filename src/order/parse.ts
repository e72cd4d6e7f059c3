import { type ParseCount, parseCount } from "./count.js";
import { maxBracketDepth, maxSuffixes } from "./limits.js";
import {
  badCharacter,
  badRule,
  emptyAlternative,
  emptyBrackets,
  emptyOrder,
  nothingToRepeat,
  refuse,
  tooDeep,
  tooManySuffixes,
  unbalanced,
  type Worded,
} from "./problems.js";
import {
  type LongText,
  type MarksAfter,
  type NameAt,
  type NotAName,
  punctuation,
  type Separator,
  type Space,
  type Tokens,
  tokens,
} from "./tokens.js";
import type { GroupNode, OrderNode } from "./tree.js";

// Both parsers take one token at a time and stop at the first problem, so they find the same one.
// At run time the result is a tree. In types it is the order again, tidied: see read.ts.

export interface Parsed<out Order, out Names> {
  readonly order: Order;
  /** Every method, and every rule as `<name>`. */
  readonly names: Names;
}

// "( a | <b> )+\n c" -> Parsed<"(a|<b>)+ c", "a" | "<b>" | "c">. A problem is a bare string.
// `any` would take every branch of the parser, and the compiler would run out of memory.
// biome-ignore format: one case a line
export type Parse<Text extends string> =
  string extends Text ? Parsed<string, string>
  : Text extends LongText ? (Tokens<Text> extends string ? Tokens<Text> : ParseOnce<Text>) : ParseOnce<Text>;

// Steps hold the tidied order, and parse it again for its names. Most orders differ from it only by
// the spaces around `&` and `|`, so with those gone the compiler remembers the answer. It would not
// for a type that a branch only hands over to, hence the `infer`.
type ParseOnce<Text> =
  ParseText<Unspaced<Unspaced<Text, "&">, "|">> extends infer Result ? Result : never;

// Unspaced<"a & b", "&"> -> "a&b"
// biome-ignore format: one case a line
type Unspaced<Text, Operator extends string> =
  Text extends `${infer Before} ${Operator} ${infer Later}` ? Unspaced<`${Before}${Operator}${Later}`, Operator> : Text;

// `ParseFrom` takes a round for each space, which a long text may have too many of.
// biome-ignore format: one case a line
type ParseText<Text> =
  Text extends LongText
    ? Tokens<Text> extends [infer Spaced] ? ParseFrom<Spaced, AtStart, "", never> : never
  : ParseFrom<`${Text & string} `, AtStart, "", never>;

/** What decides which token may come next. Orders share these, so the compiler remembers each step. */
interface ParseState<out Last = string, out Suffixes = number, out Open = string> {
  /** What came before: "operand", "(", "|", "&", or "" at the start. */
  readonly last: Last;
  /** How many suffixes the last operand has. */
  readonly suffixes: Suffixes;
  /** A "(" for each open bracket. */
  readonly open: Open;
}

type AtStart = ParseState<"", 0, "">;

// Each round moves one token from `Unread` to `Order`. `Now` is a `ParseState`, or else the problem.
// A name is cut off in place, since a helper would have to make a tuple for each one.
// biome-ignore format: one case a line
type ParseFrom<Unread, Now, Order extends string, Names> =
  Now extends string ? Now
  : Unread extends `${infer Mark}${infer Others}`
    ? Mark extends Separator
      ? Mark extends Space ? ParseFrom<Others, Now, Order, Names>
      : Mark extends "(" ? ParseFrom<Others, AfterMark<Now, Mark>, `${Order}${Gap<Now>}(`, Names>
      : Mark extends "{" ? ParseCountFrom<Others, AfterMark<Now, Mark>, Order, Names>
      : Mark extends "<" ? ParseRuleFrom<Others, AfterName<Now>, `${Order}${Gap<Now>}`, Names>
      : ParseFrom<Others, AfterMark<Now, Mark>, `${Order}${Mark}`, Names>
    : Unread extends `${infer Word} ${infer Later}`
      ? Word extends NotAName
        ? ParseFrom<
            `${MarksAfter<NameAt<Word>, Word>} ${Later}`, AfterName<Now>,
            `${Order}${Gap<Now>}${NameAt<Word>}`, Names | NameAt<Word>
          >
        : ParseFrom<Later, AfterName<Now>, `${Order}${Gap<Now>}${Word}`, Names | Word>
      : never
  : ProblemAtEnd<Now> extends infer Problem extends string ? Problem : Parsed<Order, Names>;

// biome-ignore format: one case a line
type ParseCountFrom<Unread, Now, Order extends string, Names> =
  Now extends string ? Now
  : TakeCount<Unread> extends [infer Count extends string, infer Later]
    ? ParseFrom<Later, Now, `${Order}${Count}`, Names>
  : TakeCount<Unread>;

// biome-ignore format: one case a line
type ParseRuleFrom<Unread, Now, Order extends string, Names> =
  TakeRule<Unread> extends [infer Rule extends string, infer Later]
    ? ParseFrom<Later, Now, `${Order}${Rule}`, Names | Rule>
    : typeof badRule;

type Gap<Now> = Now extends ParseState<"operand"> ? " " : "";

type AfterName<Now> = Now extends ParseState ? ParseState<"operand", 0, Now["open"]> : never;

// AfterMark<ParseState<"operand", 0, "(">, ")"> -> ParseState<"operand", 0, "">
// biome-ignore format: one case a line
type AfterMark<Now, Mark> =
  Now extends ParseState
    ? Mark extends "(" ? AfterOpening<Now>
    : Mark extends ")" ? AfterClosing<Now>
    : Mark extends "|" | "&" ? AfterOperator<Now, Mark>
    : Mark extends "?" | "*" | "+" | "{" ? AfterSuffix<Now, Mark>
    : Worded<typeof badCharacter, Mark>
  : never;

// biome-ignore format: one case a line
type AfterOpening<Now extends ParseState> =
  Now["open"] extends MaxOpen ? Worded<typeof tooDeep, "Brackets">
  : ParseState<"(", 0, `(${Now["open"]}`>;

// biome-ignore format: one case a line
type AfterClosing<Now extends ParseState> =
  Now["open"] extends `(${infer Outer}`
    ? Now["last"] extends "operand" ? ParseState<"operand", 0, Outer>
    : Now["last"] extends "(" ? typeof emptyBrackets
    : Worded<typeof emptyAlternative, Now["last"]>
  : Worded<typeof unbalanced, ")">;

// biome-ignore format: one case a line
type AfterOperator<Now extends ParseState, Mark> =
  Now["last"] extends "operand" ? ParseState<Mark, 0, Now["open"]>
  : Worded<typeof emptyAlternative, Mark>;

// biome-ignore format: one case a line
type AfterSuffix<Now extends ParseState, Mark> =
  Now["suffixes"] extends typeof maxSuffixes ? typeof tooManySuffixes
  : Now["last"] extends "operand" ? ParseState<"operand", OneMore[Now["suffixes"]], Now["open"]>
  : Worded<typeof nothingToRepeat, Mark>;

// biome-ignore format: one case a line
type ProblemAtEnd<Now> =
  Now extends ParseState
    ? Now["open"] extends `(${string}` ? Worded<typeof unbalanced, "(">
    : Now["last"] extends "operand" ? undefined
    : Now["last"] extends "" ? typeof emptyOrder
    : Worded<typeof emptyAlternative, Now["last"]>
  : never;

/** `maxBracketDepth` of them. */
type MaxOpen = "((((((((((((((((((((((((((((((";

type OneMore = [1, 2, 3];

// TakeCount<"1, 4} b "> -> ["{1,4}", " b "]
// biome-ignore format: one case a line
type TakeCount<Unread> =
  Unread extends `${infer Inside}}${infer Later}`
    ? ParseCount<Respaced<Inside>> extends [infer Count] ? [Count, Later] : ParseCount<Respaced<Inside>>
    : Worded<typeof unbalanced, "{">;

// TakeRule<"a> b "> -> ["<a>", " b "]
// biome-ignore format: one case a line
type TakeRule<Unread> =
  Unread extends `${infer Inside}>${infer Later}`
    ? Respaced<Inside> extends infer Name extends string
      ? Name extends NotAName ? undefined : [`<${Name}>`, Later]
      : never
    : undefined;

// One space between tokens, and none around them: " 1,4" -> "1 , 4"
// biome-ignore format: one case a line
type Respaced<Text extends string> =
  Text extends NotAName ? (Tokens<Text> extends [`${infer Spaced} `] ? Spaced : "") : Text;

/** The inside of one pair of brackets: alternatives, of `&` operands, of nodes in sequence. */
type Level = OrderNode[][][];

export function parse(text: string): Parsed<OrderNode, string[]> {
  const unread = tokens(text);
  const names: string[] = [];
  const open: Level[] = [];
  let level: Level = [[[]]];
  // What came before: "operand", "(", "|", "&", or "" at the start.
  let last = "";
  let suffixes = 0;
  const operands = (): OrderNode[][] => level[level.length - 1] as OrderNode[][];
  const sequence = (): OrderNode[] => operands()[operands().length - 1] as OrderNode[];

  while (unread.length > 0) {
    const token = unread.shift() as string;
    suffixes = "?*+{".includes(token) ? suffixes + 1 : 0;
    let operand: OrderNode | undefined;
    if (token === "(") {
      if (open.length === maxBracketDepth) refuse(tooDeep, "Brackets");
      open.push(level);
      level = [[[]]];
    } else if (token === ")") {
      if (open.length === 0) refuse(unbalanced, token);
      if (last !== "operand") refuse(last === "(" ? emptyBrackets : emptyAlternative, last);
      operand = nodeOf(level);
      level = open.pop() as Level;
    } else if (token === "|" || token === "&") {
      if (last !== "operand") refuse(emptyAlternative, token);
      if (token === "|") level.push([]);
      operands().push([]);
    } else if (suffixes > 0) {
      if (suffixes > maxSuffixes) refuse(tooManySuffixes);
      if (last !== "operand") refuse(nothingToRepeat, token);
      const [min, max] = takeSuffix(token, unread);
      operand = { kind: "repeat", body: sequence().pop() as OrderNode, min, max };
    } else if (token === "<") {
      operand = { kind: "rule", name: takeRule(unread) };
      names.push(`<${operand.name}>`);
    } else if (token.match(punctuation)) {
      refuse(badCharacter, token);
    } else {
      operand = { kind: "call", name: token };
      names.push(token);
    }
    if (operand) sequence().push(operand);
    last = operand ? "operand" : token;
  }
  if (open.length > 0) refuse(unbalanced, "(");
  if (last !== "operand") refuse(last === "" ? emptyOrder : emptyAlternative, last);
  return { order: nodeOf(level), names };
}

function takeSuffix(token: string, unread: string[]): [min: number, max: number] {
  if (token === "?") return [0, 1];
  if (token === "*") return [0, Infinity];
  if (token === "+") return [1, Infinity];
  if (!unread.includes("}")) refuse(unbalanced, token);
  const inside = unread.splice(0, unread.indexOf("}"));
  unread.shift();
  return parseCount(inside.join(" "));
}

function takeRule(unread: string[]): string {
  const [name = "", close] = unread.splice(0, 2);
  return name.match(punctuation) || close !== ">" ? refuse(badRule) : name;
}

function nodeOf(level: Level): OrderNode {
  const group = (kind: GroupNode["kind"], parts: OrderNode[]): OrderNode =>
    parts.length === 1 ? (parts[0] as OrderNode) : { kind, parts };
  const anyOrder = (operands: OrderNode[][]): OrderNode =>
    group(
      "anyOrder",
      operands.map((nodes) => group("sequence", nodes)),
    );
  return group("choice", level.map(anyOrder));
}
