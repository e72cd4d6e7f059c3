import { type CanSkip, canSkip } from "./can-skip.js";
import { type FirstCalls, firstCalls } from "./first-calls.js";
import { maxRuleDepth } from "./limits.js";
import type { Rules } from "./moves.js";
import { type Parse, type Parsed, parse } from "./parse.js";
import { inRule, leftRecursion, refuse, tooDeep, type Worded, worded } from "./problems.js";
import type { OrderNode } from "./tree.js";

// `options.rules`: parsing them, finding those that can be skipped, and refusing left recursion.

// Which of them fail to parse: { a: "(b" } -> "In rule 'a': Unbalanced bracket '('"
export type RuleSyntaxProblem<Written> = {
  [Name in keyof Written]: Parse<Written[Name] & string> extends infer Problem extends string
    ? `${Worded<typeof inRule, Name>}${Problem}`
    : never;
}[keyof Written];

// { a: "b <a>?" } -> "b" | "<a>"
export type NamesInRules<Written> = NamesIn<Written[keyof Written]>;

export type NamesIn<Text> = Text extends string
  ? Parse<Text> extends Parsed<unknown, infer Names>
    ? Names
    : never
  : never;

export type Tidied<Text> =
  Parse<Text & string> extends Parsed<infer Order, unknown> ? Order : never;

export function parseRule(name: string, text: string): Parsed<OrderNode, string[]> {
  try {
    return parse(text);
  } catch (error) {
    (error as Error).message = worded(inRule, name) + (error as Error).message;
    throw error;
  }
}

export type RulesFrom<Written> = {
  [Name in keyof Written as `<${Name & (string | number)}>`]: Tidied<Written[Name]>;
} extends infer Bodies
  ? Rules<Bodies, SkippableRules<Bodies>>
  : never;

// Each round adds the rules that the last one made skippable. A chain that needs more rounds than
// the limit is refused as too deep.
type SkippableRules<Bodies, Found = never, Rounds extends 0[] = []> = {
  [Name in keyof Bodies]: CanSkip<Bodies[Name], Found> extends true ? Name : never;
}[keyof Bodies] extends infer Now
  ? [Now] extends [Found]
    ? Found
    : Rounds["length"] extends typeof maxRuleDepth
      ? Now
      : SkippableRules<Bodies, Now, [...Rounds, 0]>
  : never;

export function skippableRules(rules: ReadonlyMap<string, OrderNode>): Set<string> {
  let found = new Set<string>();
  for (let rounds = 0; rounds <= maxRuleDepth; rounds++) {
    const now = [...rules].filter(([, body]) => canSkip(body, found));
    if (now.length === found.size) break;
    found = new Set(now.map(([name]) => `<${name}>`));
  }
  return found;
}

// Follows, from each rule, the rules that can come before any call.
// A rule that only leads into a left-recursive one never ends either, but is not the cause.
export type RecursionProblem<Known extends Rules> =
  FollowEach<keyof Known["bodies"], Known> extends infer Problems
    ? [Exclude<Problems, RulesTooDeep>] extends [never]
      ? Problems
      : Exclude<Problems, RulesTooDeep>
    : never;

type RulesTooDeep = Worded<typeof tooDeep, "Rules that begin with a rule">;

type FollowEach<Rule, Known extends Rules> = Rule extends unknown
  ? Follow<Rule, Rule, Known, [0]>
  : never;

// `Rounds` has an element for each round, this one included.
// biome-ignore format: one case a line
type Follow<Rule, Reached, Known extends Rules, Rounds extends 0[], Next = LeadingRules<Reached, Known>> =
  [Next] extends [never] ? never
  : Rule extends Next ? Worded<typeof leftRecursion, RuleName<Rule>>
  : Rounds["length"] extends typeof maxRuleDepth ? RulesTooDeep
  : Follow<Rule, Next, Known, [...Rounds, 0]>;

type LeadingRules<Reached, Known extends Rules> = keyof Known["bodies"] &
  FirstCalls<Known["bodies"][Reached & keyof Known["bodies"]], Rules<unknown, Known["skippable"]>>;

export type RuleName<Reference> = Reference extends `<${infer Name}>` ? Name : never;

export function checkRecursion(
  rules: ReadonlyMap<string, OrderNode>,
  skippable: ReadonlySet<string>,
): void {
  const leadingRules = (rule: string): string[] =>
    firstCalls(rules.get(rule) as OrderNode, skippable).flatMap(ruleName);
  let isTooDeep = false;
  for (const rule of rules.keys()) {
    let reached = [rule];
    for (let rounds = 0; rounds < maxRuleDepth; rounds++) {
      reached = [...new Set(reached.flatMap(leadingRules))];
      if (reached.includes(rule)) refuse(leftRecursion, rule);
    }
    if (reached.length > 0) isTooDeep = true;
  }
  if (isTooDeep) refuse(tooDeep, "Rules that begin with a rule");
}

/** `"<a>"` gives `["a"]`, and a method's name gives nothing. */
export function ruleName(reference: string): string[] {
  return reference[0] === "<" ? [reference.slice(1, -1)] : [];
}
