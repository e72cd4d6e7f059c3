import { memoize } from "../../memoize.js";
import { isException, type Node } from "../../syntax.js";
import type { TypedFile } from "../../types/typed-file.js";
import type { Dropped, Findings } from "../findings.js";
import { Conditions } from "../state/conditions.js";
import {
  type Chain,
  type Fact,
  type FlowState,
  unreachable,
  withPaths,
} from "../state/flow-state.js";
import { forget, type Paths } from "../state/paths.js";
import { isPartOf, type Reference, resultReference } from "../state/references.js";
import { usageOf } from "../state/usage.js";
import type { Protocol, Start, Subject } from "../subject.js";

/** The reference of an expression's value, if that may be a builder. Whoever gets one must use it up. */
export type Value = Reference | undefined;

/** A path that has left by `return`, `break`, `continue` or an exception, and has not yet arrived. */
export interface Jump {
  readonly node: Node;
  readonly state: FlowState;
  /** Whether it is the rejection of a promise that is not awaited here, which no `catch` sees. */
  readonly isLate?: boolean;
}

/** What the units of one file share. */
export interface Analysis {
  readonly file: TypedFile;
  readonly subject: Subject;
  /** For each closure, the immutable builders that it can see. */
  readonly captured: Map<Node, FlowState>;
  readonly findings: Findings;
}

let chains = 0;

const chainsAt = memoize((start: Node) =>
  memoize((protocol: Protocol): Chain => {
    chains += 1;
    return { id: chains, protocol, start };
  }),
);

/** A walk through one function: where it is now, and what can happen to a builder on the way. */
export class Flow {
  readonly analysis: Analysis;
  readonly file: TypedFile;
  readonly unit: Node;
  readonly conditions: Conditions;
  readonly jumps: Jump[] = [];
  /** The blocks of the `try` statements with a `catch` that the walk is in. */
  readonly tried: Node[] = [];
  state: FlowState;

  constructor(
    analysis: Analysis,
    unit: Node,
    state: FlowState,
    conditions = new Conditions(analysis.file.source),
  ) {
    this.analysis = analysis;
    this.file = analysis.file;
    this.unit = unit;
    this.conditions = conditions;
    this.state = state;
  }

  /** A second walk from this point, which follows only these facts and begins no others. */
  apart(facts: readonly Fact[]): Flow {
    const subject = { ...this.analysis.subject, startsAt: () => [], foundIn: () => [] };
    const state = { ...this.state, facts };
    return new Flow({ ...this.analysis, subject }, this.unit, state, this.conditions);
  }

  /** Whether any builder is being followed. While none is, the types need not be asked. */
  get isFollowing(): boolean {
    return this.state.facts.length > 0;
  }

  holds(reference: Value): reference is Reference {
    return !!reference && this.state.facts.some((fact) => fact.references.includes(reference));
  }

  /** The protocols by which the builder in a reference is followed. */
  protocolsOf(reference: Value): Protocol[] {
    const facts = this.state.facts.filter(
      (fact) => reference && fact.references.includes(reference),
    );
    return facts.map(({ chain }) => chain.protocol);
  }

  holdsResource(reference: Value): boolean {
    return this.protocolsOf(reference).some(({ isResource }) => isResource);
  }

  /** Replaces each fact about `reference` with those that `change` gives. */
  update(reference: Value, change: (fact: Fact) => Fact[]): void {
    if (!this.holds(reference)) return;
    this.updateAll((fact) => (fact.references.includes(reference) ? change(fact) : [fact]));
  }

  updateAll(change: (fact: Fact) => Fact[]): void {
    if (this.isFollowing) this.state = { ...this.state, facts: this.state.facts.flatMap(change) };
  }

  /** Begins to follow the builders that an expression gives. */
  begin(
    starts: readonly Start[],
    node: Node,
    reference: Reference,
    paths: Paths = this.state.paths,
  ): void {
    if (starts.length === 0) return;
    const isExposed = this.isShared(reference, node);
    const fresh = {
      references: [reference],
      stale: [],
      isGrowing: false,
      isExposed,
      last: node,
      movedAt: node,
      history: { node, isSkipped: false, previous: undefined },
      loan: undefined,
      paths,
    };
    const begun = starts.map(({ protocol, state, mustFinish }) => {
      return { ...fresh, chain: chainsAt(node)(protocol), state, mustFinish };
    });
    this.state = { ...this.state, facts: [...this.state.facts, ...begun] };
  }

  /** The value of `node`, which names `reference`. */
  read(reference: Value, node: Node): Value {
    if (!this.holds(reference)) return undefined;
    const value = resultReference(node);
    this.update(reference, (fact) => [withAlias(fact, reference, value)]);
    return value;
  }

  /** Makes a value that of `node`, as the branches of `a ? b : c` do. */
  pass(value: Value, node: Node): Value {
    const to = resultReference(node);
    if (value) this.update(value, (fact) => [without(withAlias(fact, value, to), value)]);
    return to;
  }

  /** Puts a value in a variable or field, and leaves it to be used up. */
  store(value: Value, target: Reference, node: Node): void {
    this.forgetConditions(this.conditions.about(target));
    const isShared = this.isShared(target, node);
    this.updateAll((fact) => {
      if (fact.references.some((one) => one !== target && isPartOf(one, target))) return [];
      if (!value || !fact.references.includes(value)) {
        return fact.references.includes(target) ? this.lose(fact, target, node) : [fact];
      }
      const stored = withAlias(without(kept(fact), target), value, target);
      return [isShared ? { ...stored, mustFinish: false, isExposed: true } : stored];
    });
  }

  /** Nothing more is done with a value. */
  discard(value: Value): void {
    if (value) this.update(value, (fact) => this.lose({ ...fact, isGrowing: false }, value));
  }

  /** Gives a value to other code, which may make any call on it. */
  escape(value: Value): void {
    if (value) this.update(value, (fact) => escaped(without(kept(fact), value)));
  }

  /** Other code runs, so what it can reach may change. */
  runOtherCode(): void {
    this.updateAll((fact) => (fact.isExposed ? escaped(fact) : [fact]));
  }

  /** The fact without one of its references. With the last of them, the chain is dropped. */
  lose(fact: Fact, reference: Reference, lostAt?: Node): Fact[] {
    const rest = without(fact, reference);
    if (rest.references.length > 0) return [rest];
    this.drop(fact, lostAt);
    return [];
  }

  drop({ chain, state, mustFinish, last, loan }: Fact, lostAt?: Node): void {
    if (!mustFinish || !state || state.isWhole) return;
    const { findings } = this.analysis;
    const node = chain.protocol.isResource ? chain.start : last;
    const finding: Dropped = { kind: "dropped", chain, node, state, lostAt };
    if (!loan) findings.addDrop(finding);
    else if (lostAt && isException(lostAt)) findings.addLeakAfter(loan, finding);
    else findings.noteLeftAfter(loan);
  }

  forgetConditions(outdated: bigint): void {
    if (outdated) this.state = withPaths(this.state, (paths) => forget(paths, outdated));
  }

  jump(node: Node, isLate = false): void {
    this.jumps.push({ node, state: this.state, isLate });
    this.state = unreachable;
  }

  private isShared({ kind, variable }: Reference, at: Node): boolean {
    if (!variable) return kind === "field";
    const { unit, sharedFrom } = usageOf(variable);
    return unit !== this.unit || sharedFrom < at.range[1];
  }
}

/** All that stays known of a builder that other code has had: which variables are behind it. */
export function escaped(fact: Fact): Fact[] {
  if (fact.stale.length === 0) return [];
  return [{ ...fact, state: undefined, mustFinish: false, references: fact.stale }];
}

export function without(fact: Fact, reference: Reference): Fact {
  const others = (references: readonly Reference[]): Reference[] =>
    references.filter((one) => one !== reference);
  return { ...fact, references: others(fact.references), stale: others(fact.stale) };
}

export function withAlias(fact: Fact, from: Reference, added: Reference): Fact {
  if (fact.references.includes(added)) return fact;
  const stale = fact.stale.includes(from) ? [...fact.stale, added] : fact.stale;
  return { ...fact, references: [...fact.references, added], stale };
}

/** To keep the step that a chain has reached leaves behind the variables that it grew from. */
export function kept(fact: Fact): Fact {
  if (!fact.isGrowing) return fact;
  const stale = fact.references.filter(({ kind }) => kind !== "value");
  return { ...fact, isGrowing: false, stale };
}
