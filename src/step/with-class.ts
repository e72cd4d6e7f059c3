import type { AnyStep, PartsOf } from "./parts.js";
import type { StepAt } from "./step.js";

/** The same step, on a class that you name. */
export type WithClass<Steps extends AnyStep, Class> = Steps extends unknown
  ? StepAt<Class, PartsOf<Steps>["rest"], PartsOf<Steps>["definition"], PartsOf<Steps>["carried"]>
  : never;
