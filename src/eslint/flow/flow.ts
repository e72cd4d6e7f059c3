import { remembered } from "../remembered.js";
import type { Node } from "../syntax.js";
import type { TypedFile } from "../types/typed-file.js";
import { Conditions } from "./conditions.js";
import { type Holder, isPartOf, resultHolder, usageOf } from "./holders.js";
import { forget } from "./paths.js";
import type { Finding, Protocol, Start, Subject } from "./subject.js";
import { type Chain, type Fact, unreachable, type World, withPaths } from "./world.js";

/** The holder of an expression's value, if that may be a builder. Whoever gets one must use it up. */
export type Value = Holder | undefined;

/** A path that has left by `return`, `break` or `continue`, and has not yet arrived. */
export interface Jump {
  readonly node: Node;
  readonly world: World;
}

/** What the units of one file share. */
export interface Analysis {
  readonly file: TypedFile;
  readonly subject: Subject;
  /** For each closure, the immutable builders that it can see. */
  readonly captured: Map<Node, World>;
  /** A loop finds a fault in every round, so only the first for each `key` is kept. */
  note(finding: Finding, key: Node | Chain): void;
}

let chains = 0;

const chainsAt = remembered((_node: Node) =>
  remembered((protocol: Protocol): Chain => {
    chains += 1;
    return { id: chains, protocol };
  }),
);

/** A walk through one function: where it is now, and what can happen to a builder on the way. */
export class Flow {
  readonly analysis: Analysis;
  readonly file: TypedFile;
  readonly unit: Node;
  readonly conditions: Conditions;
  readonly jumps: Jump[] = [];
  world: World;

  constructor(analysis: Analysis, unit: Node, world: World) {
    this.analysis = analysis;
    this.file = analysis.file;
    this.unit = unit;
    this.conditions = new Conditions(analysis.file.source);
    this.world = world;
  }

  /** Whether any builder is being followed. While none is, the types need not be asked. */
  get isFollowing(): boolean {
    return this.world.facts.length > 0;
  }

  holds(holder: Value): holder is Holder {
    return !!holder && this.world.facts.some((fact) => fact.holders.includes(holder));
  }

  /** Replaces each fact about `holder` with those that `change` gives. */
  update(holder: Value, change: (fact: Fact) => Fact[]): void {
    if (!this.holds(holder)) return;
    this.updateAll((fact) => (fact.holders.includes(holder) ? change(fact) : [fact]));
  }

  updateAll(change: (fact: Fact) => Fact[]): void {
    if (this.isFollowing) this.world = { ...this.world, facts: this.world.facts.flatMap(change) };
  }

  /** Begins to follow the builders that an expression gives. */
  begin(starts: readonly Start[], node: Node, holder: Holder): void {
    if (starts.length === 0) return;
    const { facts, paths } = this.world;
    const isExposed = this.isShared(holder, node);
    const fresh = { holders: [holder], behind: [], isGrowing: false, isExposed, last: node, paths };
    const begun = starts.map(({ protocol, state, isOwed }) => {
      return { ...fresh, chain: chainsAt(node)(protocol), state, isOwed };
    });
    this.world = { facts: [...facts, ...begun], paths };
  }

  /** The value of `node`, which names `holder`. */
  read(holder: Value, node: Node): Value {
    if (!this.holds(holder)) return undefined;
    const value = resultHolder(node);
    this.update(holder, (fact) => [alsoHeldBy(fact, holder, value)]);
    return value;
  }

  /** Makes a value that of `node`, as the branches of `a ? b : c` do. */
  pass(value: Value, node: Node): Value {
    const to = resultHolder(node);
    if (value) this.update(value, (fact) => [without(alsoHeldBy(fact, value, to), value)]);
    return to;
  }

  /** Puts a value in a variable or field, and leaves it to be used up. */
  store(value: Value, target: Holder, node: Node): void {
    this.forgetConditions(this.conditions.about(target));
    const isShared = this.isShared(target, node);
    this.updateAll((fact) => {
      if (fact.holders.some((one) => one !== target && isPartOf(one, target))) return [];
      if (!value || !fact.holders.includes(value)) {
        return fact.holders.includes(target) ? this.lose(fact, target, node) : [fact];
      }
      const stored = alsoHeldBy(without(kept(fact), target), value, target);
      return [isShared ? { ...stored, isOwed: false, isExposed: true } : stored];
    });
  }

  /** Nothing more is done with a value. */
  discard(value: Value): void {
    if (value) this.update(value, (fact) => this.lose({ ...fact, isGrowing: false }, value));
  }

  /** Gives a value to other code, which may make any call on it. */
  handOn(value: Value): void {
    if (value) this.update(value, (fact) => handedOn(without(kept(fact), value)));
  }

  /** Other code runs, so what it can reach may change. */
  runOtherCode(): void {
    this.updateAll((fact) => (fact.isExposed ? handedOn(fact) : [fact]));
  }

  /** The fact without one of its holders. With the last of them, the chain is dropped. */
  lose(fact: Fact, holder: Holder, lostAt?: Node): Fact[] {
    const rest = without(fact, holder);
    if (rest.holders.length > 0) return [rest];
    this.drop(fact, lostAt);
    return [];
  }

  drop({ chain, state, isOwed, last }: Fact, lostAt?: Node): void {
    if (!isOwed || !state || state.isWhole) return;
    const finding: Finding = { kind: "dropped", node: last, state, lostAt };
    this.analysis.note(finding, chain.protocol.immutable ? last : chain);
  }

  forgetConditions(outdated: bigint): void {
    if (outdated) this.world = withPaths(this.world, (paths) => forget(paths, outdated));
  }

  jump(node: Node): void {
    this.jumps.push({ node, world: this.world });
    this.world = unreachable;
  }

  private isShared({ kind, variable }: Holder, at: Node): boolean {
    if (!variable) return kind === "field";
    const { unit, sharedFrom } = usageOf(variable);
    return unit !== this.unit || sharedFrom < at.range[1];
  }
}

/** All that stays known of a builder that other code has had: which variables are behind it. */
export function handedOn(fact: Fact): Fact[] {
  if (fact.behind.length === 0) return [];
  return [{ ...fact, state: undefined, isOwed: false, holders: fact.behind }];
}

export function without(fact: Fact, holder: Holder): Fact {
  const others = (holders: readonly Holder[]): Holder[] => holders.filter((one) => one !== holder);
  return { ...fact, holders: others(fact.holders), behind: others(fact.behind) };
}

export function alsoHeldBy(fact: Fact, from: Holder, added: Holder): Fact {
  if (fact.holders.includes(added)) return fact;
  const behind = fact.behind.includes(from) ? [...fact.behind, added] : fact.behind;
  return { ...fact, holders: [...fact.holders, added], behind };
}

/** To keep the step that a chain has reached leaves behind the variables that it grew from. */
function kept(fact: Fact): Fact {
  if (!fact.isGrowing) return fact;
  const behind = fact.holders.filter(({ kind }) => kind !== "value");
  return { ...fact, isGrowing: false, behind };
}
