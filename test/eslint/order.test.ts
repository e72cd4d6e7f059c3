import { testSnippets } from "./support/snippets.js";

const library = `
export class Socket {
  isOpen = false;
  state: "idle" | "open" = "idle";
  name = "";
  open() { return this; }
  write(_text?: unknown) { return this; }
  close() {}
  log(): this { process.stdout.write(""); return this; }
  on(_event: string, _listener: () => void) { return this; }
  use(setUp: (socket: Socket) => void) { setUp(this); return this; }
  sendAndClose() { this.write().close(); }
  clone() { return new Socket(); }
  [Symbol.dispose]() {}
}
export class SecureSocket extends Socket {}
export class OpenSocket extends Socket { constructor() { super(); this.open(); } }
export const createSocket = () => new Socket();
export async function dial() { const socket = new Socket(); socket.log(); return socket; }
export const connected = () => new Socket().open();
export function prepared() { const socket = new Socket(); use(socket); return socket; }
export declare function use(...values: unknown[]): void;
export declare function maybe(): boolean;
export declare function fail(): never;
export declare const pool: Map<string, Socket>;
export declare const a: boolean, b: boolean, items: string[], kind: "x" | "y", options: { id?: number };

export type Lock = { take(): void; release(): void };
export const lock = (): Lock => ({ take() {}, release() {} });
export declare class Draft { title(): Titled }
export declare class Titled { body(): Titled; publish(): void }
export declare class Job { start(): Promise<this>; stop(): Promise<void> }
export declare class Request { url(): this; then(done: (value: string) => void): void }
export declare class Frozen { from(): Frozen; where(): Frozen; run(): void; describe(): string }
export declare class Tree { enter(): this; leaf(): this; leave(): this }
export declare class Triple { add(): this; done(): void }
export declare class Door { open(): void; close(): void; lock(): void }
`;

const file = (name) => ({ from: "file", name });
const door = {
  closed: { open: "opened", lock: "locked" },
  opened: { close: "closed" },
  locked: {},
};
const names = [...library.matchAll(/export (?:declare |async )?(?:class|function|const) (\w+)/g)];

testSnippets("order", {
  files: { "library.ts": library },
  prelude: `import { ${names.map(([, name]) => name)}, b, items, kind, options } from "./library.js";`,
  messageId: "refused",
  options: [
    [
      { type: file("Socket"), order: "open write* close" },
      { type: [file("Draft"), file("Titled")], order: "title body+ publish" },
      { type: { from: "file", name: "Lock" }, order: "(take release)*" },
      { type: { from: "lib", name: "WeakSet" }, order: "add* has*" },
      { type: "Job", order: "start stop" },
      { type: file("Request"), order: "url then" },
      { type: file("Frozen"), order: "from where+ run", immutable: true },
      { type: file("Tree"), order: "<node>", rules: { node: "leaf | enter <node>* leave" } },
      { type: file("Triple"), order: "add{3} done" },
      { type: file("Door"), order: { start: "closed", states: door, end: ["closed", "locked"] } },
      { type: { from: "file", name: "Map", path: "elsewhere.ts" }, order: "set get" },
    ],
  ],
  right: [
    // Chains, statements and variables
    "new Socket().open().write().write().close();",
    "const s = new Socket(); s.open(); s.log(); s.write(); use(s.name); s.close();",
    "const s = new Socket(); const t = s.open(); t.write(); s.close();",
    "let s = new Socket(); s.open().close(); s = new Socket(); s.open().close();",
    "const s = a ? new Socket() : createSocket(); s.open(); s.close();",
    "const s = new Socket(), t = new Socket(); s.open(); t.open(); (a ? s : t).write(); s.close(); t.close();",
    "const s = new Socket(); s['open'](); s!.write(); (s as Socket).close();",
    "new Draft().title().body().publish();",
    "const door = new Door(); door.open(); door.close(); door.lock();",
    "new Tree().enter().leaf().enter().leave().leave();",
    "new Map().get(1);",
    // Branches
    "const s = new Socket().open(); if (maybe()) s.close(); else s.write().close();",
    "const s = new Socket().open(); if (maybe()) { s.close(); return; } s.close();",
    "const s = new Socket().open(); if (maybe()) throw new Error(); s.close();",
    "const s = new Socket().open(); if (maybe()) s.close(); else fail();",
    "const s = new Socket().open(); if (maybe()) { process.exit(1); } else s.close();",
    "const s = new Socket().open(); maybe() && s.write(); s.close();",
    "const s = new Socket(); switch (kind) { case 'x': s.open(); break; case 'y': s.open(); } s.close();",
    "const s = new Socket(); switch (items[0]) { case 'x': s.open(); case 'y': s.log(); s.isOpen || s.open(); break; default: s.open(); } s.close();",
    "const s = new Socket(); if (kind === 'x') s.open(); else if (kind === 'y') s.open(); s.close();",
    "let s: Socket | undefined; if (maybe()) s = new Socket().open(); s?.write(); s?.close();",
    "let s: Socket | undefined; if (maybe()) s = new Socket().open(); if (s) s.close();",
    "const s = maybe() ? new Socket() : null; if (s === null) return; s.open().close();",
    "let s: Socket | undefined; for (const _ of items) { s ??= new Socket().open(); s.write(); } s?.close();",
    "const s = pool.get('') ?? new Socket().open(); s.close();",
    // Conditions that go together
    "const s = new Socket().open(); if (a) s.close(); use(); if (!a) s.close();",
    "const s = new Socket().open(); if (options.id !== undefined) s.close(); if (options.id === undefined) s.close();",
    "const s = new Socket().open(); const k = items[0]; if (k === 'x') s.close(); if (k === 'y') s.close(); if (k !== 'x' && k !== 'y') s.close();",
    "const s = new Socket(); let opened = false; if (maybe()) { s.open(); opened = true; } if (!opened) s.open(); s.close();",
    "const s = new Socket(); const both = a && b; if (both) s.open(); if (!a || !b) s.open(); s.close();",
    "const s = new Socket(); if (maybe()) s.open(); if (!s.isOpen) s.open(); s.close();",
    "const s = new Socket(); if (maybe()) s.open(); if (s.state === 'idle') s.open(); s.close();",
    // Loops
    "const s = new Socket().open(); for (const item of items) s.write(item); s.close();",
    "for (const item of items) { const s = new Socket(); s.open().write(item); s.close(); }",
    "const s = new Socket().open(); while (true) { if (maybe()) break; s.write(); } s.close();",
    "const s = new Socket().open(); for (;;) { if (maybe()) { s.close(); return; } }",
    "const s = new Socket().open(); all: for (const _ of items) for (const __ of items) { if (maybe()) continue all; if (maybe()) break all; s.write(); } s.close();",
    "const t = new Draft().title(); do t.body(); while (maybe()); t.publish();",
    "const t = new Draft().title(); for (const _ of [1, 2]) t.body(); t.publish();",
    "if (items.length === 0) return; const t = new Draft().title(); for (const _ of items) t.body(); t.publish();",
    "if (!items.length) return; const t = new Draft().title(); for (let i = 0; i < items.length; i++) t.body(); t.publish();",
    "const t = new Triple(); for (let i = 0; i < 3; i++) t.add(); t.done();",
    "if (items.length < 1) return; const s = new Socket(); for (let i = 0; i < items.length; i++) { if (i === 0) s.open(); s.write(); } s.close();",
    "const t = new Tree().enter(); for (const _ of items) t.enter().leaf().leave(); t.leave();",
    // try
    "const s = new Socket().open(); try { s.write(); if (maybe()) return; s.write(); } finally { s.close(); }",
    "const s = new Socket(); try { s.open(); s.write(); } catch { use(); } finally { s.close(); }",
    "const s = new Socket().open(); try { s.close(); } catch { s.close(); }",
    "const s = new Socket().open(); try { use(); } catch { return; } s.close();",
    "for (const _ of items) { const s = new Socket().open(); try { if (maybe()) continue; } finally { s.close(); } }",
    "using s = new Socket(); s.open();",
    // Closures
    "const s = new Socket().open(); items.forEach((item) => s.write(item)); s.close();",
    "const s = new Socket().open(); setTimeout(() => s.close());",
    "const s = new Socket(); const start = () => s.open(); start(); s.write(); s.close();",
    "const s = new Socket(); start(); s.close(); function start() { s.open(); }",
    "let s: Socket; const stop = () => s.close(); s = new Socket().open(); stop();",
    "const s = new Socket().open(); s.on('end', () => s.close());",
    "const s = new Socket(); (() => { s.open(); })(); s.close();",
    "const s = new Socket().open(); await Promise.all(items.map(async (item) => s.write(item))); s.close();",
    // await
    "const job = new Job(); await job.start(); await job.stop();",
    "await (await new Job().start()).stop();",
    "new Job().start().then((job) => job.stop());",
    "await new Request().url();",
    // Unknown history
    "return (s: Socket) => s.write();",
    "const s = new Socket(); use(s); s.write();",
    "const s = new Socket(); use({ s }); s.write();",
    "const s = new Socket(); s.use((it) => it.open()); s.write();",
    "const s = new Socket().open(); s.sendAndClose();",
    "return new Socket().open();",
    "connected().write().close(); prepared().write(); pool.get('')?.write(); new OpenSocket().close();",
    "return class { s = new Socket(); start() { this.s = new Socket(); this.begin(); this.s.write(); } begin() {} };",
    "const s = new Socket().open(); use(s.close.bind(s));",
    "void new Socket().open();",
    // Immutable builders
    "const base = new Frozen().from(); base.where().run(); base.where().where().run();",
    "let q = new Frozen().from().where(); if (a) q = q.where(); use(q.describe()); q.run();",
  ],
  wrong: [
    // Chains, statements and variables
    "new Socket().«write»().close();",
    "const s = new Socket(); s.open(); s.close(); s.«write»();",
    "const s = new Socket(); const t = s.open(); t.close(); s.«close»();",
    "const s = createSocket().log(); s.«close»();",
    "const s = await dial(); s.«write»();",
    "new SecureSocket().open().«open»();",
    "const s = new Socket().open(); const t = s.clone(); s.close(); t.«open»();",
    "new Draft().title().«publish»();",
    "const held = lock(); held.take(); held.«take»();",
    "const seen = new WeakSet(); seen.has({}); seen.«add»({});",
    "const door = new Door(); door.open(); door.«lock»();",
    "new Tree().enter().leave().«leave»();",
    "return class { s?: Socket; start() { this.s = new Socket(); this.s.«write»(); } };",
    // Dropped
    "new Socket().open().«unfinished|write»();",
    "const s = «unfinished|new Socket()»; s.log();",
    "let s = new Socket().«unfinished|open»(); s = new Socket(); s.open().close();",
    "const s = new Socket().«unfinished|open»(); if (maybe()) return; s.close();",
    "for (const _ of items) { const s = new Socket().«unfinished|open»(); if (maybe()) continue; s.close(); }",
    "const door = new Door(); door.«unfinished|open»();",
    "new Request().«unfinished|url»();",
    // Branches
    "const s = new Socket(); if (maybe()) s.open(); s.«close»();",
    "const s = new Socket(); maybe() && s.open(); s.«close»();",
    "const s = new Socket().open(); if (a) s.close(); if (b) s.«close»(); else use(s);",
    "const s = new Socket(); let c = maybe(); if (c) s.open(); c = maybe(); if (c) s.«close»(); else use(s);",
    "const s = new Socket(); switch (items[0]) { case 'x': s.open(); break; case 'y': s.open(); } s.«close»();",
    "const s = new Socket(); switch (kind) { case 'x': s.open(); case 'y': s.«open»(); } s.close();",
    "const s = maybe() ? new Socket() : undefined; s?.«write»();",
    // Loops
    "const s = new Socket(); for (const _ of items) s.«open»(); use(s);",
    "const s = new Socket().open(); while (maybe()) { s.«write»(); s.close(); } use(s);",
    "const s = new Socket().open(); while (items.length) { items.pop(); s.write(); } s.«open»();",
    "const t = new Draft().title(); for (const _ of items) t.body(); t.«publish»();",
    "const t = new Triple(); for (let i = 0; i < 2; i++) t.add(); t.«done»();",
    // try
    "const s = new Socket().open(); try { s.close(); } finally { s.«close»(); }",
    "const s = new Socket(); try { s.«write»(); } catch { use(); }",
    "const s = new Socket().open(); try { if (maybe()) { s.close(); return; } } finally { s.«close»(); }",
    // Closures
    "const s = new Socket(); items.forEach(() => s.«open»()); use(s);",
    "const s = new Socket(); s.«write»(); setTimeout(() => s.close());",
    "const s = new Socket().open(); s.close(); setTimeout(() => s.«write»());",
    "setTimeout(() => { new Socket().«close»(); });",
    // await
    "const job = new Job(); await job.«stop»();",
    "const job = await new Job().«unfinished|start»(); use(typeof job);",
    "«await new Request()»;",
    "const request = new Request().url(); await request; «await request»;",
    // Immutable builders
    "const base = new Frozen().from(); base.«unfinished|where»(); base.«run»();",
    "const base = new Frozen().from(); base.«run»(); base.where().run(); base.«run»();",
    "const base = new Frozen().from(); use(() => base.«run»());",
  ],
});
