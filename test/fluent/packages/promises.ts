import assert from "node:assert/strict";
import Bluebird from "bluebird";
import { execa } from "execa";
import PCancelable, { CancelError } from "p-cancelable";
import { fluent } from "stepchain";

class Job {
  spawn(code: string) {
    return execa(process.execPath, ["-e", code]);
  }
  wait() {
    return new PCancelable<this>((_resolve, _reject, onCancel) => onCancel(() => {}));
  }
  load(error?: Error): Bluebird<this> {
    return error ? Bluebird.reject(error) : Bluebird.resolve(this);
  }
  commit() {
    return "committed";
  }
}
const job = fluent(Job, "(spawn | wait | load) commit");

// Each keeps its own members, and a rejection leaves the step where it was.
const step = job();
const running = step.spawn("setInterval(() => {}, 1000)");
assert(running.pid);
running.kill();
assert.equal(await running.catch((error) => error.isTerminated), true);
assert.throws(() => step.$dynamic().commit(), { call: "commit" });

const waiting = step.wait();
assert(waiting instanceof PCancelable);
waiting.cancel();
assert(waiting.isCanceled);
await assert.rejects(waiting, CancelError);
assert.throws(() => step.$dynamic().commit(), { call: "commit" });

await step.load(new RangeError("no")).catch(() => {});
assert.throws(() => step.$dynamic().commit(), { call: "commit" });

const loading = step.load();
assert(loading.isFulfilled());
assert.equal((await loading).$if(true, (inner) => inner).commit(), "committed");

const lines = [];
for await (const line of job().spawn("console.log('a'); console.log('b')")) lines.push(line);
assert.deepEqual(lines, ["a", "b"]);
assert.equal((await job().spawn("console.log(1 + 1)")).stdout, "2");

// execa knows a subprocess by its identity, whether or not the other end comes from a step.
const source = "console.log('piped')";
const sink = "process.stdin.pipe(process.stdout)";
const last = fluent(Job, "spawn");
const pipes = [
  job().spawn(source).pipe(job().spawn(sink)),
  last().spawn(source).pipe(last().spawn(sink)),
  new Job().spawn(source).pipe(fluent(Job, "spawn+")().spawn(sink)),
];
for (const piped of await Promise.all(pipes)) assert.equal(piped.stdout, "piped");

// @ts-expect-error: Property 'commit' does not exist on type 'Step<
assert.throws(() => job().commit(), { call: "commit" });
