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
  type NameAt,
  type NotAName,
  punctuation,
  type Separator,
  type Space,
  type Tokens,
  tokens,
  type Without,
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
    ? Tokens<Text> extends [infer Spaced] ? ParseFrom<Spaced, "", 0, "", "", never> : never
  : ParseFrom<`${Text & string} `, "", 0, "", "", never>;

// `Last` is what came before: "operand", "(", "|", "&", or "" at the start. `Suffixes` counts those
// on the last operand, and `Open` has a "(" for each open bracket.
// biome-ignore format: one case a line
type ParseFrom<Unread, Last, Suffixes extends number, Open extends string, Order extends string, Names> =
  Unread extends `${infer Mark}${infer Others}`
    ? Mark extends Separator
      ? Mark extends Space ? ParseFrom<Others, Last, Suffixes, Open, Order, Names>
      : Mark extends "("
        ? Open extends MaxOpen ? Worded<typeof tooDeep, "Brackets">
          : ParseFrom<Others, "(", 0, `(${Open}`, `${Order}${Gap<Last>}(`, Names>
      : Mark extends ")"
        ? Open extends `(${infer Outer}`
          ? Last extends "operand" ? ParseFrom<Others, "operand", 0, Outer, `${Order})`, Names>
            : Last extends "(" ? typeof emptyBrackets : Worded<typeof emptyAlternative, Last>
          : Worded<typeof unbalanced, ")">
      : Mark extends "|" | "&"
        ? Last extends "operand" ? ParseFrom<Others, Mark, 0, Open, `${Order}${Mark}`, Names>
          : Worded<typeof emptyAlternative, Mark>
      : Mark extends "?" | "*" | "+" | "{"
        ? Suffixes extends typeof maxSuffixes ? typeof tooManySuffixes
        : Last extends "operand"
          ? Mark extends "{"
            ? TakeCount<Others> extends [infer Count extends string, infer Later]
              ? ParseFrom<Later, "operand", OneMore[Suffixes], Open, `${Order}${Count}`, Names>
              : TakeCount<Others>
            : ParseFrom<Others, "operand", OneMore[Suffixes], Open, `${Order}${Mark}`, Names>
          : Worded<typeof nothingToRepeat, Mark>
      : Mark extends "<"
        ? TakeRule<Others> extends [infer Rule extends string, infer Later]
          ? ParseFrom<Later, "operand", 0, Open, `${Order}${Gap<Last>}${Rule}`, Names | Rule>
          : typeof badRule
      : Worded<typeof badCharacter, Mark>
    : Unread extends `${infer Word} ${infer Later}`
      ? Word extends NotAName
        ? NameAt<Word> extends infer Name extends string
          ? ParseFrom<`${Without<Name, Word>} ${Later}`, "operand", 0, Open, `${Order}${Gap<Last>}${Name}`, Names | Name>
          : never
        : ParseFrom<Later, "operand", 0, Open, `${Order}${Gap<Last>}${Word}`, Names | Word>
      : never
  : Open extends `(${string}` ? Worded<typeof unbalanced, "(">
  : Last extends "operand" ? Parsed<Order, Names>
  : Last extends "" ? typeof emptyOrder : Worded<typeof emptyAlternative, Last>;

/** `maxBracketDepth` of them. */
type MaxOpen = "((((((((((((((((((((((((((((((";

type OneMore = [1, 2, 3];

type Gap<Last> = Last extends "operand" ? " " : "";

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
    ? Respaced<Inside> extends infer Name extends string ? (Name extends NotAName ? undefined : [`<${Name}>`, Later]) : never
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
  const operands = (): OrderNode[][] => level.at(-1) as OrderNode[][];
  const sequence = (): OrderNode[] => operands().at(-1) as OrderNode[];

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
