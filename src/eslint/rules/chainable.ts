import { referenceOf } from "../flow/state/references.js";
import { type Call, calledName, unwrapped } from "../syntax.js";
import { holdsStepchain } from "../types/packages.js";
import { stepOf } from "../types/steps.js";
import type { TypedFile } from "../types/typed-file.js";
import { type Loss, lostChecks } from "./lost-checks.js";
import { noTypes, type Rule, withSteps } from "./typed-rule.js";

export const chainable: Rule<Loss> = {
  meta: {
    type: "problem",
    docs: { description: "Give each method a signature that a step can follow" },
    schema: [],
    messages: {
      genericThis:
        "{{method}}() is generic and returns the builder, so on a step its type parameters are erased and its arguments go unchecked. Declare its result as Next<this>",
      genericAddition:
        "{{method}}() is generic and adds to this, so on a step its type parameters are erased and what it adds is lost. Declare its result as Becomes<this, this & TheAddition>",
      genericClass:
        "{{method}}() is generic and returns the class with other type arguments, so the compiler stops checking the order after it. Declare its result as Becomes<this, TheNewType>",
      genericErased:
        "{{method}}() is generic and returns the class with other type arguments. On a step its type parameters are erased, so those types are lost: a key becomes string, and any key compiles. Declare its result as Becomes<this, TheNewType>",
      genericGuard:
        '{{method}}() is generic and has a this parameter, which no step can meet. Write the guard as a condition, such as this: Secure extends true ? unknown : "the reason"',
      noStep:
        "{{method}}() returns no step, but the order needs more calls after it. Return this from it, and declare its result as this",
      hiddenThis:
        "{{method}}() returns this under a type that does not say so, and the types lose the step. Declare its result as this",
      lastAsData:
        "{{method}}() ends the chain and returns this as data, but this comes back as a step. Return a copy, such as { ...this }",
      lastByName:
        "{{method}}() ends the chain and is declared to return the plain instance, but it returns this, which comes back as a step. Return a copy, or declare its result as this",
      lastIsNew:
        "{{method}}() ends the chain and is declared to return this, but it returns a new instance, which is no step. Declare its result by the class's name",
      notTheBuilder:
        "{{method}}() is declared to return the builder, so it is typed as giving a step, but it returns an argument or an unrelated object, which comes back as it is. Return this, or declare a type that has none of the order's methods",
      moreThanStep:
        "{{method}} is declared as the next step and something more, but a step cannot be called and has only the class's members. Use a getter and a method of two names, or add to the class with Becomes<this, this & TheAddition>",
      nextInCallback:
        "{{method}}() declares a callback's parameter as Next or Becomes, so it is typed as a step, but the callback gets the instance. Declare that parameter as this",
      noTypes,
    },
  },
  create: (context) =>
    withSteps(context, (file) => ({
      CallExpression(call) {
        if (!isFluent(file, call)) return;
        const [factory] = file.typeOf(call).getCallSignatures();
        const step = factory && stepOf(file.checker, factory.getReturnType());
        const [make] = call.arguments;
        const isClass = !!make && file.typeOf(make).getConstructSignatures().length > 0;
        for (const [method, messageId] of step ? lostChecks(file.checker, step, isClass) : []) {
          context.report({ node: call, messageId, data: { method } });
        }
      },
    })),
};

/** By name first, so that no other call costs a question to the compiler. */
function isFluent(file: TypedFile, call: Call): boolean {
  const callee = unwrapped(call.callee);
  const declared =
    callee.type === "Identifier" && referenceOf(file.source, callee)?.variable?.defs[0];
  const imported = declared && declared.node.type === "ImportSpecifier" && declared.node.imported;
  const name = imported && imported.type === "Identifier" ? imported.name : calledName(call);
  const declaration = name === "fluent" && file.calledBy(call);
  return !!declaration && holdsStepchain(declaration.getSourceFile());
}
