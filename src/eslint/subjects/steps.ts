import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { follow } from "../flow/follow.js";
import type { Protocol, Start, Subject } from "../flow/subject.js";
import { memoize } from "../memoize.js";
import {
  type Call,
  type CallOrRead,
  calledName,
  memberName,
  methodOf,
  type Node,
  unwrapped,
  userOf,
} from "../syntax.js";
import { bare, bodyOf, returnedBy, returnsTypeParameter } from "../types/bodies.js";

import { mayBe } from "../types/declared.js";
import { whoMaySee } from "../types/imports.js";
import { holdsStepchain, mayBeOurs, packageOf } from "../types/packages.js";
import { type Definition, stepOf } from "../types/steps.js";
import type { TypedFile } from "../types/typed-file.js";

/** What goes wrong with the mutable steps of a file. Two rules share it. */
export const findingsOnSteps = memoize((file: TypedFile) => {
  const maySee = whoMaySeeSteps(file.program);
  return maySee(file.compilerNode(file.source.ast).getSourceFile())
    ? follow(file, steps(file))
    : [];
});

const whoMaySeeSteps = memoize((program: ts.Program) => {
  const declaresSteps = (file: ts.SourceFile): boolean =>
    holdsStepchain(file) && file.text.includes("~step");
  return whoMaySee(program, program.getSourceFiles().filter(declaresSteps));
});

const hasMarker = (type: ts.Type): boolean => mayBeOurs(type) && !!type.getProperty("~step");

function steps(file: TypedFile): Subject {
  const protocolOf = memoize(
    (definition: Definition): Protocol => ({
      methods: new Set(definition.grammar.methods),
      immutable: false,
      isStep: true,
      holds: (type) => stepOf(file.checker, type)?.definition === definition,
      declarationOf: (call) => declarationOf(file, call),
    }),
  );
  const startsIn = (type: ts.Type | undefined, mustFinish: () => boolean): Start[] => {
    const step = type && stepOf(file.checker, type);
    if (!step || step.definition.immutable) return [];
    const protocol = protocolOf(step.definition);
    return step.states.map((state) => ({ protocol, state, mustFinish: mustFinish() }));
  };

  return {
    givenTo: () => [],
    isOrderedRead: (node) => isOrderedRead(file, node),
    foundIn(node, followed) {
      if (followed.length > 0 || !mayBe(file, node, hasMarker)) return [];
      return startsIn(file.typeOf(node), () => false);
    },
    startsAt(node, isAwaited, followed) {
      // An argument is out of sight before any call is made on it.
      const isArgument = /^(Call|New)Expression$/.test(userOf(node).type);
      if (node.type !== "CallExpression" || followed.length > 0 || isArgument) return [];
      if (!mayBe(file, node, hasMarker)) return [];
      const type = file.typeOf(node);
      const given = isAwaited ? file.checker.getAwaitedType(type) : type;
      return startsIn(given, () => givesOwnStep(file, node));
    },
  };
}

/** Whether a member is a property of a step, and one that its order names. */
export function isOrderedRead(file: TypedFile, node: TSESTree.MemberExpression): boolean {
  if (!mayBe(file, node.object, hasMarker)) return false;
  const grammar = stepOf(file.checker, file.typeOf(node.object))?.definition.grammar;
  const name = memberName(node) ?? "";
  return !!grammar?.properties.includes(name) && grammar.methods.includes(name);
}

/** The author's method behind a call on a step. */
export function declarationOf(file: TypedFile, call: CallOrRead): ts.Node | undefined {
  const receiver = methodOf(call)?.object;
  const step = receiver && stepOf(file.checker, file.typeOf(receiver));
  return step?.class.getProperty(calledName(call) ?? "")?.valueDeclaration;
}

/** Whether nothing else refers to the step that a call gives, as far as can be seen. */
function givesOwnStep(file: TypedFile, call: Call): boolean {
  const isStep = (node: Node): boolean => !!stepOf(file.checker, file.typeOf(node));
  const isHeld = (node: Node): boolean => {
    const value = unwrapped(node);
    return isStep(value) && (value.type !== "CallExpression" || !givesOwnStep(file, value));
  };
  const receiver = methodOf(call)?.object;
  if (receiver && isStep(receiver)) return calledName(call) === "$fork" || !isHeld(receiver);
  if (call.arguments.some(isHeld)) return false;
  const declaration = file.calledBy(call);
  if (!declaration) return false;
  // The signature of a factory is one of stepchain's own.
  if (declaration.getSourceFile().isDeclarationFile && packageOf(declaration) === "stepchain")
    return true;
  const body = bodyOf(declaration);
  if (!body) return !returnsTypeParameter(file.checker, declaration);
  return returnedBy(body).every((returned) => isLocal(file.checker, returned, declaration));
}

/** Whether the chain that a function returns was begun in it, or passed to it. */
function isLocal(checker: ts.TypeChecker, node: ts.Node, owner: ts.Node): boolean {
  if (ts.isIdentifier(node)) {
    const declared = checker.getSymbolAtLocation(node)?.valueDeclaration;
    return !!ts.findAncestor(declared, (outer) => outer === owner);
  }
  if (!ts.isCallExpression(node)) return false;
  const callee = bare(node.expression);
  if (!ts.isPropertyAccessExpression(callee)) return true;
  const isOnStep = !!stepOf(checker, checker.getTypeAtLocation(callee.expression));
  return isOnStep && isLocal(checker, bare(callee.expression), owner);
}
