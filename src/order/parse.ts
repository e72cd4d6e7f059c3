import { type ParseCount, parseCount } from "./count.js";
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
import { type Punctuation, punctuation, type Tokens, tokens } from "./tokens.js";
import type { GroupNode, OrderNode } from "./tree.js";

// Both parsers take one token at a time and stop at the first problem, so they find the same one.
// `last` is what the previous token was: "" at the start, "(", "|", "&", or "operand" with one
// "+" for each suffix that it has.
// At run time the result is a tree. In types it is the order again, tidied: see read.ts.

export interface Parsed<Order, Names> {
  readonly order: Order;
  /** Every method, and every rule as `<name>`. */
  readonly names: Names;
}

// "( a | <b> )+\n c" -> Parsed<"(a|<b>)+ c", "a" | "<b>" | "c">. A problem is a bare string.
export type Parse<Text extends string> =
  Tokens<Text> extends [infer Spaced] ? ParseFrom<Spaced, "", "", "", never> : Tokens<Text>;

type Operand = `operand${string}`;

type TooManyOpen = "((((((((((((((((((((((((((((((";

// biome-ignore format: one case a line
type ParseFrom<Unread, Last, Open extends string, Order extends string, Names> =
  Unread extends `${infer Token} ${infer Others}`
    ? Token extends Punctuation
      ? Token extends "("
        ? Open extends TooManyOpen ? Worded<typeof tooDeep, "Brackets">
          : ParseFrom<Others, "(", `(${Open}`, `${Spaced<Order, Last>}(`, Names>
      : Token extends ")"
        ? Open extends `(${infer Outer}`
          ? Last extends Operand ? ParseFrom<Others, "operand", Outer, `${Order})`, Names>
            : Last extends "(" ? typeof emptyBrackets : Worded<typeof emptyAlternative, Last>
          : Worded<typeof unbalanced, ")">
      : Token extends "|" | "&"
        ? Last extends Operand ? ParseFrom<Others, Token, Open, `${Order}${Token}`, Names>
          : Worded<typeof emptyAlternative, Token>
      : Token extends "?" | "*" | "+" | "{"
        ? Last extends "operand+++" ? typeof tooManySuffixes
        : Last extends Operand
          ? TakeSuffix<Token, Others> extends [infer Suffix extends string, infer Later]
            ? ParseFrom<Later, `${Last}+`, Open, `${Order}${Suffix}`, Names>
            : TakeSuffix<Token, Others>
          : Worded<typeof nothingToRepeat, Token>
      : Token extends "<"
        ? TakeRule<Others> extends [infer Rule extends string, infer Later]
          ? ParseFrom<Later, "operand", Open, `${Spaced<Order, Last>}${Rule}`, Names | Rule>
          : typeof badRule
      : Worded<typeof badCharacter, Token>
    : ParseFrom<Others, "operand", Open, `${Spaced<Order, Last>}${Token}`, Names | Token>
  : Open extends `(${string}` ? Worded<typeof unbalanced, "(">
  : Last extends Operand ? Parsed<Order, Names>
  : Last extends "" ? typeof emptyOrder : Worded<typeof emptyAlternative, Last>;

type Spaced<Order extends string, Last> = Last extends Operand ? `${Order} ` : Order;

// TakeSuffix<"{", "1 , 4 } b "> -> ["{1,4}", "b "]
type TakeSuffix<Token, Unread extends string> = Token extends "{"
  ? ` ${Unread}` extends `${infer Inside} } ${infer Later}`
    ? ParseCount<Inside extends ` ${infer Count}` ? Count : ""> extends infer Count
      ? Count extends [infer Suffix]
        ? [Suffix, Later]
        : Count
      : never
    : Worded<typeof unbalanced, "{">
  : [Token, Unread];

// TakeRule<"a > b "> -> ["<a>", "b "]
type TakeRule<Unread> = Unread extends `${infer Name} ${infer Close} ${infer Later}`
  ? Name extends Punctuation
    ? undefined
    : Close extends ">"
      ? [`<${Name}>`, Later]
      : undefined
  : undefined;

/** The inside of one pair of brackets: alternatives, of `&` operands, of nodes in sequence. */
type Level = OrderNode[][][];

export function parse(text: string): Parsed<OrderNode, string[]> {
  const unread = tokens(text);
  const names: string[] = [];
  const open: Level[] = [];
  let level: Level = [[[]]];
  let last = "";
  const operands = (): OrderNode[][] => level.at(-1) as OrderNode[][];
  const sequence = (): OrderNode[] => operands().at(-1) as OrderNode[];

  for (let token = unread.shift(); token; token = unread.shift()) {
    const isSuffix = "?*+{".includes(token);
    let operand: OrderNode | undefined;
    if (token === "(") {
      if (open.push(level) > 30) refuse(tooDeep, "Brackets");
      level = [[[]]];
    } else if (token === ")") {
      operand = nodeOf(level);
      level = open.pop() ?? refuse(unbalanced, token);
      if (!last.startsWith("operand"))
        refuse(last === "(" ? emptyBrackets : emptyAlternative, last);
    } else if (token === "|" || token === "&") {
      if (!last.startsWith("operand")) refuse(emptyAlternative, token);
      if (token === "|") level.push([]);
      operands().push([]);
    } else if (isSuffix) {
      if (last === "operand+++") refuse(tooManySuffixes);
      const body = sequence().pop() ?? refuse(nothingToRepeat, token);
      const [min, max] = takeSuffix(token, unread);
      operand = { kind: "repeat", body, min, max };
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
    last = operand ? (isSuffix ? `${last}+` : "operand") : token;
  }
  if (open.length) refuse(unbalanced, "(");
  if (!last.startsWith("operand")) refuse(last ? emptyAlternative : emptyOrder, last);
  return { order: nodeOf(level), names };
}

function takeSuffix(token: string, unread: string[]): [min: number, max: number] {
  if (token !== "{") return [token === "+" ? 1 : 0, token === "?" ? 1 : Infinity];
  const inside = unread.splice(0, unread.indexOf("}") + 1);
  return inside.pop() ? parseCount(inside.join(" ")) : refuse(unbalanced, token);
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
