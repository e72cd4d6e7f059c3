import type ts from "typescript";
import type { Refused } from "../flow/findings.js";
import { follow } from "../flow/follow.js";
import { referenceOf } from "../flow/state/references.js";
import type { Meaning, Protocol, Subject } from "../flow/subject.js";
import { type MachineState, statesOf } from "../machine-state.js";
import { memoize } from "../memoize.js";
import { type Call, type CallOrRead, calledName, methodOf, type Node, userOf } from "../syntax.js";
import { mayBe } from "../types/declared.js";
import { whoMaySee } from "../types/imports.js";
import { givesItsObject, leavesAlone } from "../types/machine-methods.js";
import { type MachineSteps, machineStepsOf, type Table } from "../types/machine-steps.js";
import { mayBeOurs, packageOf, whoMaySeeStepchain } from "../types/packages.js";
import { alternativesOf, type TypedFile } from "../types/typed-file.js";

export type StaleCall = Refused & { readonly state: MachineState };

/** The calls on a machine's step that an earlier call has moved to a state which may refuse them. */
export function staleCallsIn(file: TypedFile): StaleCall[] {
  const maySee = whoMaySeeMachines(file.program);
  if (!maySee(file.compilerNode(file.source.ast).getSourceFile())) return [];
  return follow(file, machines(file)).filter(
    (finding) => finding.kind === "refused",
  ) as StaleCall[];
}

// A project that has no machine pays for no second walk.
const whoMaySeeMachines = memoize((program: ts.Program) => {
  const isOurs = (file: ts.SourceFile): boolean =>
    file.isDeclarationFile && packageOf(file) === "stepchain";
  const seesUs = whoMaySeeStepchain(program);
  const namesOne = (file: ts.SourceFile): boolean =>
    !isOurs(file) && seesUs(file) && /\b(machine|MachineSteps?)\b/.test(file.text);
  return whoMaySee(program, program.getSourceFiles().filter(namesOne));
});

const hasMarker = (type: ts.Type): boolean => mayBeOurs(type) && !!type.getProperty("~machine");

// A step's type is right where a call is first made on it, so that is where it is picked up.
function machines(file: TypedFile): Subject {
  const stepsIn = (node: Node): MachineSteps | undefined =>
    mayBe(file, node, hasMarker) ? machineStepsOf(file.checker, typeHere(file, node)) : undefined;
  const protocolOf = memoize(
    (table: Table): Protocol => ({
      methods: table.names,
      immutable: false,
      isStep: false,
      holds: (type) => machineStepsOf(file.checker, type)?.table === table,
      declarationOf: (call) => declarationOf(file, call),
      meaningOf: (call) => meaningOf(file, call),
    }),
  );
  return {
    givenTo: () => [],
    startsAt: () => [],
    foundIn(node, followed) {
      const steps = followed.length === 0 && stepsIn(node);
      if (!steps) return [];
      const state = statesOf(steps.table)(steps.states);
      return [{ protocol: protocolOf(steps.table), state, mustFinish: false }];
    },
    isOrderedRead(node) {
      if (!stepsIn(node.object)?.table.names.has(calledName(node) ?? "")) return false;
      // A method that is only looked up makes no move, and a getter's steps may be of a new instance.
      const type = file.typeOf(node);
      return type.getCallSignatures().length === 0 && !givesSteps(file, type);
    },
  };
}

function meaningOf(file: TypedFile, call: Call): Meaning {
  const steps = receiverOf(file, call);
  const name = calledName(call);
  if (!steps || name === undefined) return "unknown";
  const { table } = steps;
  const method = declarationOf(file, call);
  if (!table.names.has(name)) {
    const field = steps.class.getProperty(table.field);
    return leavesAlone(method, field) ? { call: undefined } : "unknown";
  }
  // The compiler has already refused a call that the step's type lacks.
  if (!statesOf(table)(steps.states).after(name)) return "unknown";
  if (givesSteps(file, file.typeOf(call)) && !givesItsObject(file.checker, method))
    return "unknown";
  // After `flow = flow.pay()`, the variable's type is right again.
  const user = resultUserOf(call);
  const isKept = user.type === "AssignmentExpression" && isReceiverOf(file, call, user.left);
  return isKept ? "unknown" : { call: name };
}

/** A step is narrowed far more often than not, so the compiler is asked for its type at this place. */
function typeHere(file: TypedFile, node: Node): ts.Type {
  return file.checker.getTypeAtLocation(file.compilerNode(node));
}

function receiverOf(file: TypedFile, call: CallOrRead): MachineSteps | undefined {
  const receiver = methodOf(call)?.object;
  return receiver && machineStepsOf(file.checker, typeHere(file, receiver));
}

function declarationOf(file: TypedFile, call: CallOrRead): ts.Node | undefined {
  return receiverOf(file, call)?.class.getProperty(calledName(call) ?? "")?.valueDeclaration;
}

function givesSteps({ checker }: TypedFile, result: ts.Type): boolean {
  return alternativesOf(checker.getAwaitedType(result) ?? result).some(hasMarker);
}

/** Whether a name is that of the variable or field on which a call is made. */
export function isReceiverOf({ source }: TypedFile, call: Node, name: Node): boolean {
  const receiver = methodOf(call as CallOrRead)?.object;
  return !!receiver && referenceOf(source, receiver) === referenceOf(source, name);
}

/** The node that takes a call's result, or what that is awaited for. */
export function resultUserOf(call: Node): Node {
  const user = userOf(call);
  const isVoid = user.type === "UnaryExpression" && user.operator === "void";
  return isVoid || user.type === "AwaitExpression" ? resultUserOf(user) : user;
}
