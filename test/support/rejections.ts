import { setImmediate } from "node:timers/promises";

/** Runs `action`, and gives its result with the reasons of the rejections that it left unhandled. */
export async function withUnhandled(action) {
  const listeners = process.listeners("unhandledRejection");
  const unhandled = [];
  process.removeAllListeners("unhandledRejection");
  process.on("unhandledRejection", (reason) => unhandled.push(reason));
  try {
    const result = await action();
    await setImmediate();
    await setImmediate();
    return { result, unhandled };
  } finally {
    process.removeAllListeners("unhandledRejection");
    for (const listener of listeners) process.on("unhandledRejection", listener);
  }
}
