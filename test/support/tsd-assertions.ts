import ts from "typescript";

// tsd runs its own TypeScript 5.9 and does not read an error's text. To run the same files on
// every supported compiler, its assertions are restated here as ordinary types.
export const assertions = `
type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare function expectType<Wanted>(): <Got extends Wanted>(
  value: Got,
  ...mismatch: Equal<Wanted, Got> extends true ? [] : [wanted: Wanted, got: Got]
) => void;
export declare function expectAssignable<Wanted>(): (value: Wanted) => void;
export declare function expectNotAssignable<Wanted>(): <Got>(
  value: Got,
  ...mismatch: [Got] extends [Wanted] ? [got: Got] : []
) => void;
`;

/** `expectType<T>(value)` becomes `expectType<T>()(value)`, so that the value's type is inferred. */
export function curried(source) {
  const openings = [];
  const visit = (node) => {
    const name = ts.isCallExpression(node) && node.expression.escapedText;
    if (/^expect(Type|Assignable|NotAssignable)$/.test(name)) openings.push(node.arguments.pos);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("test.ts", source, ts.ScriptTarget.Latest));
  return openings
    .sort((one, other) => other - one)
    .reduce((text, at) => `${text.slice(0, at)})(${text.slice(at)}`, source)
    .replace('from "tsd"', 'from "./assertions.js"')
    .replaceAll('from "../docs/', 'from "../../docs/');
}
