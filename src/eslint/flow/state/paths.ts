// What is known of the conditions on the way to a point. It keeps the analysis off paths that no
// run can take, such as the one that enters only the first of `if (a) open(); if (a) close();`.

/** Something that a program tests. Sets of conditions are bit masks. */
export interface Condition {
  readonly bit: bigint;
  /** The conditions that cannot hold together with this one. */
  rivals: bigint;
}

/** The conditions that held, and those that did not, on some paths. */
interface Case {
  readonly held: bigint;
  readonly failed: bigint;
}

/** One of these cases applies. With none, the point cannot be reached. */
export type Paths = readonly Case[];

export const anyPath: Paths = [{ held: 0n, failed: 0n }];

/** Past this many, only what all the cases share is kept. */
const mostCases = 16;

export function assume(paths: Paths, { bit, rivals }: Condition, holds: boolean): Paths {
  if (holds) {
    const possible = paths.filter(({ held, failed }) => !(failed & bit) && !(held & rivals));
    return possible.map(({ held, failed }) => ({ held: held | bit, failed }));
  }
  const possible = paths.filter(({ held }) => !(held & bit));
  return possible.map(({ held, failed }) => ({ held, failed: failed | bit }));
}

export function forget(paths: Paths, conditions: bigint): Paths {
  const cases = paths.map((one) => without(one, conditions));
  return either([], cases);
}

/** The paths of both. It is `one` itself if `other` adds nothing. */
export function either(one: Paths, other: Paths): Paths {
  const cases = other.reduce(withCase, one);
  if (cases.length <= mostCases) return cases;
  return [cases.reduce((a, b) => ({ held: a.held & b.held, failed: a.failed & b.failed }))];
}

function withCase(cases: Paths, added: Case): Paths {
  if (cases.some((one) => covers(one, added))) return cases;
  const others = cases.filter((one) => !covers(added, one));
  // "a and b" with "a and not b" is just "a".
  for (const other of others) {
    const differing = other.held ^ added.held;
    const isOneBit = (differing & (differing - 1n)) === 0n;
    if (isOneBit && differing === (other.failed ^ added.failed)) {
      return withCase(others, without(added, differing));
    }
  }
  return [...others, added];
}

function covers(wide: Case, narrow: Case): boolean {
  return (wide.held & narrow.held) === wide.held && (wide.failed & narrow.failed) === wide.failed;
}

function without({ held, failed }: Case, conditions: bigint): Case {
  return { held: held & ~conditions, failed: failed & ~conditions };
}
