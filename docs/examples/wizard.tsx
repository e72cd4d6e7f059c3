// A wizard in React's state. Each move gives a new object, so React sees that it has changed.
/** @jsxImportSource react */
import { type ReactNode, useState } from "react";
import { machine, type StepIn } from "stepchain";

export class Signup {
  constructor(
    readonly page: "email" | "plan" | "company" | "done" = "email",
    readonly answers: { email?: string; plan?: string; company?: string } = {},
  ) {}

  enterEmail(email: string): Signup {
    return new Signup("plan", { email });
  }
  choosePlan(plan: "solo" | "team"): Signup {
    return new Signup(plan === "team" ? "company" : "done", { ...this.answers, plan });
  }
  enterCompany(company: string): Signup {
    return new Signup("done", { ...this.answers, company });
  }
  back(): Signup {
    return new Signup(this.page === "company" ? "plan" : "email", this.answers);
  }
  get summary(): string {
    return Object.values(this.answers).join(", ");
  }
}

export const signup = machine(Signup, {
  field: "page",
  start: "email",
  states: {
    email: { enterEmail: "plan" },
    plan: { choosePlan: ["company", "done"], back: "email" },
    company: { enterCompany: "done", back: "plan" },
    done: { summary: "done" },
  },
});

export function Wizard(): ReactNode {
  const [step, setStep] = useState<StepIn<typeof signup>>(signup);

  switch (step.page) {
    case "email":
      return <Question label="Email" answer={(email) => setStep(step.enterEmail(email))} />;
    case "plan":
      return (
        <>
          <Button label="Solo" press={() => setStep(step.choosePlan("solo"))} />
          <Button label="Team" press={() => setStep(step.choosePlan("team"))} />
          <Button label="Back" press={() => setStep(step.back())} />
        </>
      );
    case "company":
      return (
        <>
          <Question label="Company" answer={(company) => setStep(step.enterCompany(company))} />
          <Button label="Back" press={() => setStep(step.back())} />
        </>
      );
    case "done":
      return <output>{step.summary}</output>;
    default:
      // With a page missing above, this does not compile.
      return step satisfies never;
  }
}

function Question({ label, answer }: { label: string; answer(text: string): void }): ReactNode {
  return (
    <form action={(form) => answer(String(form.get("text")))}>
      <input name="text" aria-label={label} required />
      <button type="submit">Next</button>
    </form>
  );
}

function Button({ label, press }: { label: string; press(): void }): ReactNode {
  return (
    <button type="button" onClick={press}>
      {label}
    </button>
  );
}
