import { join } from "node:path";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";

const head = `import { Redis } from "ioredis";
import { fluent } from "stepchain";
const plain = () => new Redis().multi();
const ordered = fluent(plain, "exec", { always: "*" });
`;

/** An editor on TypeScript 5.9, in a file where `plain` and `ordered` each start ioredis's `multi()`. */
export function wideEditor() {
  const project = scratchProject({ "use.ts": head });
  const file = join(project.folder, "use.ts");
  const { service, edit } = languageService("5.9", file);

  function completeAfter(chain) {
    const text = `${head}${chain}.`;
    edit(text);
    const started = performance.now();
    const { entries } = service.getCompletionsAtPosition(file, text.length, {});
    const time = performance.now() - started;
    if (!entries.some(({ name }) => name === "zadd")) throw new Error("wrong completions");
    return { time, instantiations: service.getProgram().getTypeChecker().getInstantiationCount() };
  }
  return { completeAfter, [Symbol.dispose]: project[Symbol.dispose] };
}
