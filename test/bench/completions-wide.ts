import { median } from "./figures.js";
import { wideEditor } from "./wide-class.js";

// Completion latency on a class with hundreds of overloaded methods, all of them offered.

const keystrokes = 9;

using editor = wideEditor();

console.log('\nCompletion on ioredis\'s multi() with always: "*" (TypeScript 5.9)');
for (const calls of ["", '.get("a")', '.set("a", "b").incr("c")']) {
  const rounds = Array.from({ length: keystrokes }, () =>
    ["plain", "ordered"].map((start) => editor.completeAfter(`${start}()${calls}`).time),
  ).slice(1);
  const [plain, ordered] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const times = `${plain.toFixed(0)} ms on the class, ${ordered.toFixed(0)} ms on a step`;
  console.log(`  after multi()${calls}: ${times}, ${(ordered / plain).toFixed(1)}x`);
}
