import { fluent, isNonEmpty, type NextCalls, type StepAfter } from "stepchain";
import { expectType } from "tsd";
import { email, Letters, query, type Receipt } from "./examples.js";

declare const flag: boolean;
declare const texts: string[];
declare function offered<Here extends Pick<typeof addressed, "$if">>(
  step: Here,
): Exclude<keyof Here, `$${string}`>;
const addressed = email().from("a").to("b");

// $if offers what is valid either way.
const titled = addressed.$if(flag, (step) => step.subject("a"));
expectType<StepAfter<typeof email, "from to subject">>(titled);
// @ts-expect-error: Property 'subject' does not exist on type 'Step<"send",
titled.subject("twice");
expectType<"to">(
  offered(
    email()
      .from("a")
      .$if(flag, (step) => step.to("b")),
  ),
);
expectType<never>(offered(email().$if(flag, (step) => step.from("a"))));

// It keeps both places in mind for as long as they differ.
const counted = fluent(Letters, "a{2,3} end")()
  .a()
  .$if(flag, (step) => step.a());
declare const afterCounted: NextCalls<typeof counted>;
expectType<"a">(afterCounted);
expectType<"end">(offered(counted.a()));

// The callback must come back with a step of this chain.
// @ts-expect-error: The callback must return the step that it reached
addressed.$if(flag, (step) => step.send());
// @ts-expect-error: The callback must return the step that it reached
addressed.$if(flag, (step) => void step.subject("a"));
// @ts-expect-error: The callback cannot be async
addressed.$if(flag, async (step) => step.subject("a"));
// @ts-expect-error: The callback must return a step of the same chain
addressed.$if(flag, () => query("t"));
// @ts-expect-error: Property 'send' does not exist on type '"The callback must return a step, not 'any'"'
addressed.$if(flag, () => JSON.parse("")).send();
expectType<typeof addressed>(addressed.$if(flag, () => process.exit()));
addressed.$if(flag, (step) => (flag ? step.subject("a") : step.to("b"))).send();

// $each: an array may be empty, and a tuple is not.
const from = email().from("a");
expectType<"to">(offered(from.$each(texts, (step, text) => step.to(text))));
expectType<"to">(offered(from.$each(new Set(texts), (step, text) => step.to(text))));
expectType<Receipt>(from.$each(["a", "b"], (step, text) => step.to(text)).send());
declare const lastIsSure: [...string[], string];
expectType<Receipt>(from.$each(lastIsSure, (step, text) => step.to(text)).send());
if (isNonEmpty(texts)) {
  const sent = from.$each(texts, (step, text, index) => {
    expectType<string>(text);
    expectType<number>(index);
    return step.to(text);
  });
  expectType<StepAfter<typeof email, "from to">>(sent);
} else {
  expectType<string[]>(texts);
}

// The body must be repeatable, which it can be even though it rules out an earlier call.
// @ts-expect-error: The body of $each must be able to run again
addressed.$each(texts, (step, text) => step.subject(text));
// @ts-expect-error: The body of $each must be able to run again
query("t").$each(texts, (step, sql) => step.distinct().where(sql));
// @ts-expect-error: The body of $each must be able to run again
query("t").$each(texts, (step, sql) => step.$if(flag, (inner) => inner.distinct()).where(sql));
// @ts-expect-error: The body of $each must be able to run again
fluent(Letters, "a{0,50} end")().$each(texts, (step) => step.a());
type Filtered = StepAfter<typeof query, "where">;
expectType<Filtered>(query("t").$each(texts, (step, sql) => step.where(sql)));
expectType<Filtered>(query("t").$each(texts, (step, sql) => step.$if(sql, (on) => on.where(sql))));
expectType<Filtered>(
  query("t").$each(texts, (step) => step.$each(texts, (on, sql) => on.where(sql))),
);
fluent(Letters, "a{3,} end")()
  .$each(texts, (step) => step.a())
  .a()
  .a()
  .a()
  .end();

// Helpers and loops work in a body.
const where = (step: Filtered, sql: string) => step.where(sql);
expectType<Filtered>(query("t").distinct().$each(texts, where));
expectType<Filtered>(query("t").$each(texts, where));
expectType<Filtered>(query("t").$each(texts, (step: Filtered, sql) => where(step, sql)));
const distinct = (step: StepAfter<typeof query, "">) => step.distinct().where("a");
// @ts-expect-error: The body of $each must be able to run again
query("t").$each(texts, distinct);
// @ts-expect-error: The body of $each is declared to take another step
query("t").limit(1).$each(texts, where);
query("t")
  .distinct()
  .$each(texts, (step) => {
    let inner = step;
    for (const sql of texts) inner = inner.where(sql);
    return inner;
  });

// $fork needs clone().
expectType<Filtered>(query("t").where("a").$fork());
// @ts-expect-error: Property '$fork' does not exist
email().$fork();

// $dynamic offers every method of the order, with typed arguments.
let loose = email().$dynamic();
expectType<"from" | "to" | "subject" | "send">(offered(loose));
loose = loose.subject("a").subject("b").from("c");
loose = loose.$each(texts, (step, text) => step.subject(text)).$if(flag, (step) => step.from("a"));
expectType<Receipt>(loose.send());
// @ts-expect-error: Argument of type 'number' is not assignable to parameter of type 'string'
loose.to(1);
