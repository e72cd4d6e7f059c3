import { builders, prelude } from "./support/builders.js";
import { testSnippets } from "./support/snippets.js";

// `properties`, `$ifDefined`, `$defaults` and `unwrap`, in the two rules that follow steps.

const files = { "builders.ts": builders };

testSnippets("finish-chain", {
  files,
  prelude,
  messageId: "unfinished",
  right: [
    "check().to.not.equal();",
    "check().to.ok;",
    "const step = check().to; use(step.actual); step.not.equal();",
    "check().to.$if(a, (step) => step.not).equal();",
    "const step = frozenCheck().to.not; step.equal();",
    "query().select().$ifDefined(maybe, (step) => step.limit()).run();",
    "const step = addressed(); step.$ifDefined(maybe, (inner, to) => inner.to(to)); step.send();",
    "addressed().$ifDefined(maybe, copied).send();",
    "define((start) => start.select().where()); use(unwrap(filter().select()));",
    "use(user().$defaults({ name: 'a' }).$ifDefined(maybe, (step, age) => step.age(age)).build());",
  ],
  wrong: [
    "check().«to»;",
    "check().to.«not»;",
    "const step = check().«to»; use(step.actual);",
    "const step = frozenCheck().to; step.«unusedStep|not»; step.equal();",
    "const step = «addressed»(); step.$ifDefined(maybe, (inner) => inner.to());",
    "const start = user(); start.«unusedBuilder|$defaults»({ name: 'a' }); use(start);",
    "const start = user(); start.«unusedBuilder|$ifDefined»(maybe, (step, age) => step.age(age)); use(start);",
  ],
});

testSnippets("no-stale-step", {
  files,
  prelude,
  messageId: "movedOn",
  right: [
    "const step = check().to; use(step.actual, step.actual); step.equal();",
    "return (step: ReturnType<typeof checks>) => { step.to.equal(); step.to.equal(); };",
    "const base = frozenCheck().to; base.not.equal(); base.not.equal();",
    "const step = query().select(); step.$ifDefined(maybe, (inner) => inner.limit()); if (maybe == null) step.limit();",
  ],
  wrong: [
    "const step = check().to; use(step.not.actual); step.«not».equal();",
    "const step = check().to; step.equal(); step.«ok»;",
    "return (step: ReturnType<typeof check>) => { step.to.equal(); step.«to».equal(); };",
    "const step = query().select(); step.$ifDefined(maybe, (inner) => inner.limit()); step.«limit»();",
  ],
});
