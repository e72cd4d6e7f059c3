export * from "./compose/index.js";
export { OrderError } from "./fluent/errors.js";
export { fluent } from "./fluent/fluent.js";
export { isNonEmpty } from "./fluent/is-non-empty.js";
export type { Carried, Next } from "./fluent/next.js";
export type { Accepts, NextCalls, StepAfter } from "./fluent/queries.js";
export type { Step } from "./fluent/step.js";
export { DefinitionError } from "./order/problems.js";
