import { type HubConnection, HubConnectionState } from "@microsoft/signalr";
import { Redis } from "ioredis";
import { machine, resume, type StepIn, unwrap } from "stepchain";
import { expectAssignable, expectType } from "tsd";
import { reactive, shallowRef } from "vue";

// The field keeps its own type, and a state may be written as its text.
enum Phase { Draft = "draft", Live = "live" }
declare class Post { phase: Phase; publish(): this; retract(): this }
const post = machine(Post, { field: "phase", start: Phase.Draft, states: { [Phase.Draft]: { publish: Phase.Live }, live: { retract: "draft" } } });
expectType<Phase.Live>(post().publish().phase);
expectType<StepIn<typeof post, Phase.Draft>>(post().publish().retract());
expectType<StepIn<typeof post, "draft">>(post());
// @ts-expect-error: Property 'retract' does not exist on type 'MachineStep<Phase.Draft,
post().retract();

enum Colour { Red, Green, Off = -1 }
declare class Light { get colour(): Colour; go(): this; stop(): this; reset(): this }
const light = machine(Light, {
  field: "colour",
  start: [Colour.Red, Colour.Off],
  states: { [Colour.Red]: { go: Colour.Green }, 1: { stop: 0, reset: "*" }, [Colour.Off]: {} },
});
const lit = light();
expectType<Colour.Red | Colour.Off>(lit.colour);
if (lit.colour === Colour.Red) {
  expectType<Colour.Red>(lit.go().stop().colour);
  expectType<StepIn<typeof light>>(lit.go().reset());
  // @ts-expect-error: Property 'go' does not exist on type 'MachineStep<Colour.Green,
  lit.go().go();
}

// A field that lists no values has those of the table.
declare class Loose { name: string; level: number; up(): this }
const named = machine(Loose, { field: "name", start: "low", states: { low: { up: "high" }, high: {} } });
const numbered = machine(Loose, { field: "level", start: 0, states: { 0: { up: 1 }, 1: {} } });
expectType<"low" | "high">(resume(named, new Loose()).name);
expectType<1>(numbered().up().level);
expectType<0 | 1>(resume(numbered, named()).level);

// A function, whose object may be plain.
const toggle = machine((on: boolean) => ({ state: (on ? "on" : "off") as "on" | "off", flip() { return this; }, label: "" }), {
  field: "state", start: "*", states: { on: { flip: "off", label: "on" }, off: { flip: "on" } },
});
expectType<StepIn<typeof toggle>>(toggle(true));
expectType<StepIn<typeof toggle>>(toggle(true).flip());
// @ts-expect-error: Property 'label' does not exist on type
toggle(true).label;

// Results
type Any = ReturnType<typeof JSON.parse>;
declare class Job {
  state: "new" | "done";
  label(): string;
  label(text: string): this;
  label(count: number, text: string): Promise<this>;
  attempt(): this | undefined;
  later(): Promise<this | Error> | false;
  spawn(): Promise<this> & { pid: number };
  lazy(): PromiseLike<Job>;
  parse<Value>(read: (text: string) => Value): Value;
  tag<Tag extends string>(tag: Tag): this;
  loose(): Any;
  fail(): never;
  snapshot(): { state: "new" | "done" };
  get next(): this;
  debounced: (() => this) & { cancel(): void };
  optional?(): this;
}
const job = machine(() => new Job(), { field: "state", start: "new", states: {
  new: { label: "done", attempt: "done", later: "done", spawn: "done", lazy: "done", parse: "done", tag: "done", loose: "done", fail: "done", snapshot: "done", next: "done", debounced: "done", optional: "done" },
  done: {},
} });
type Done = StepIn<typeof job, "done">;
expectType<string>(job().label());
expectType<Done>(job().label("a"));
expectType<Promise<Done>>(job().label(1, "a"));
expectType<Done | undefined>(job().attempt());
expectType<Promise<Done | Error> | false>(job().later());
expectAssignable<Promise<Done>>(job().spawn());
expectType<number>(job().spawn().pid);
expectType<PromiseLike<Done>>(job().lazy());
expectType<number>(job().parse(Number));
expectType<Done>(job().tag("a"));
expectType<Any>(job().loose());
expectType<() => never>(job().fail);
expectType<{ state: "new" | "done" }>(job().snapshot());
expectType<Done>(job().next);
expectType<Done>(job().debounced());
expectType<void>(job().debounced.cancel());
expectType<Done | undefined>(job().optional?.());

// A member that the table does not name keeps the step where it gives `this`.
declare class Draft {
  state: "new" | "sent";
  send(): this;
  title(text: string, level?: number): this;
  save(): Promise<this>;
  get and(): this;
  visit(look: (draft: this) => void): this;
  copy(): Draft;
  loose(): Any;
  untyped: Any;
  fail(): never;
  set<Key extends "a" | "b">(key: Key, value: { a: 1; b: 2 }[Key]): this;
  label(): string;
  label(text: string): this;
}
const draft = machine(Draft, { field: "state", start: "new", states: { new: { send: "sent" }, sent: {} } });
type Sent = StepIn<typeof draft, "sent">;
declare const sent: Sent;
expectType<Sent>(draft().title("a").and.send().title("b", 1).and);
expectType<Promise<Sent>>(sent.save());
expectType<Sent>(sent.visit((one) => expectType<Draft>(one)));
expectAssignable<StepIn<typeof draft>>(resume(draft, new Draft()).title("a"));
// @ts-expect-error: Property 'send' does not exist on type 'MachineStep<"sent"
sent.title("a").send();
expectType<Draft>(sent.copy());
expectType<Any>(sent.loose());
expectType<Any>(sent.untyped);
expectType<() => never>(sent.fail);
expectType<string>(sent.label());
// @ts-expect-error: '2' is not assignable to parameter of type '1'
sent.set("a", 2);

declare class Bag { [key: string]: unknown; state: "new"; size: number; fill(): this }
const bag = machine(Bag, { field: "state", start: "new", states: { new: {} } });
expectType<number>(bag().fill().size);
expectType<unknown>(bag().other);

// A generic class gives a generic factory.
declare class Slot<Item> {
  constructor(item: Item);
  state: "full" | "empty";
  item: Item;
  peek(): Item;
  hint(item: Item): this;
  take(): Item;
  clear(): this;
  put(item: Item): this;
  stringify(): Slot<string>;
}
const slot = machine(Slot, { field: "state", start: "full", states: { full: { take: "empty", clear: "empty", stringify: "full" }, empty: { put: "full" } } });
expectType<Date>(slot(new Date()).clear().put(new Date()).take());
expectType<string>(slot(1).stringify().take());
expectType<Slot<Date>>(unwrap(resume(slot, new Slot(new Date()))));
expectType<StepIn<typeof slot<Date>, "full">>(slot(new Date()));
// @ts-expect-error: 'string' is not assignable to parameter of type 'Date'
slot(new Date()).clear().put("a");
export const roundTrip = <Item>(item: Item): Item => slot(item).clear().put(item).take();
export const unnamed = <Item>(item: Item): Item[] => [slot(item).item, slot(item).peek(), slot(item).hint(item).take()];
export const takeFrom = <Item>(step: StepIn<typeof slot<Item>>): Item | undefined => (step.state === "full" ? step.take() : undefined);

// Vue
const watched = resume(post, reactive(new Post()));
if (watched.phase === Phase.Draft) expectType<Phase.Live>(watched.publish().phase);
const held = shallowRef<StepIn<typeof post>>(post());
if (held.value.phase === Phase.Draft) held.value = held.value.publish();

// ioredis
const redis = machine((port: number) => new Redis({ port, lazyConnect: true }), {
  field: "status",
  start: "wait",
  states: {
    wait: { connect: "*" },
    connecting: { disconnect: "*" },
    connect: { disconnect: "*" },
    ready: { get: "ready", set: "ready", disconnect: "*" },
    reconnecting: { disconnect: "*" },
    close: {},
    end: { connect: "*" },
  },
});
declare const cache: StepIn<typeof redis>;
expectType<Promise<void>>(redis(1).connect());
// @ts-expect-error: Property 'get' does not exist on type 'MachineStep<"wait", Redis
redis(1).get("a");
if (cache.status === "ready") {
  expectType<Promise<string | null>>(cache.get("a"));
  expectType<Promise<"OK" | null>>(cache.set("a", "b", "EX", 1, "NX"));
}
cache.on("error", (error) => expectType<Error>(error));

// SignalR, whose constructor is private.
declare function connect(url: string): HubConnection;
const hub = machine(connect, {
  field: "state",
  start: HubConnectionState.Disconnected,
  states: {
    Disconnected: { start: "*" },
    Connecting: { stop: "*" },
    Connected: { invoke: "Connected", stop: "*" },
    Disconnecting: {},
    Reconnecting: { stop: "*" },
  },
});
declare const chat: StepIn<typeof hub>;
if (chat.state === HubConnectionState.Connected) expectType<Promise<number>>(chat.invoke<number>("count"));
// @ts-expect-error: Property 'invoke' does not exist on type 'MachineStep<HubConnectionState.Disconnected,
hub("").invoke("count");
expectType<HubConnection>(unwrap(chat));
