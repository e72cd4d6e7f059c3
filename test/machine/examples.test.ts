import { once } from "node:events";
import { HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { Redis } from "ioredis";
import { machine, unwrap } from "stepchain";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { Chat, socket } from "../../docs/examples/socket.js";
import { checkOut, insert, load, order, schema } from "../../docs/examples/stored-order.js";
import { signup } from "../../docs/examples/wizard.js";
import { emptyPglite } from "../support/pglite.js";

// The examples in docs/examples, and other people's classes. type-tests/machine-*.ts pin their types.

async function loopback() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => {
    for (const client of server.clients) client.terminate();
    server.close();
  });
  await once(server, "listening");
  return { server, address: `127.0.0.1:${server.address().port}` };
}

test("an order is stored, resumed, declined, and paid by one of two racing requests", async () => {
  const db = await emptyPglite();
  onTestFinished(() => db.close());
  await db.exec(schema);
  await insert(db, order(1).add(250).add(100).place());
  expect(await checkOut(db, 1, async () => undefined)).toBe("Declined");

  const charge = vi.fn(async () => "R-1");
  const answers = await Promise.all([checkOut(db, 1, charge), checkOut(db, 1, charge)]);
  expect(answers).toEqual(["Paid, with receipt R-1", "Another request came first"]);
  expect(charge.mock.calls).toEqual([[350]]);
  expect(await checkOut(db, 1, charge)).toBe("The order is paid");
  expect((await load(db, 1)).ship().receipt).toBe("R-1");

  await db.exec("UPDATE orders SET status = 'refunded'");
  await expect(load(db, 1)).rejects.toThrow('status is "refunded"');
});

test("a ws client sends only while it is open", async () => {
  const { server, address } = await loopback();
  server.on("connection", (client) => client.on("message", (text) => client.send(`echo ${text}`)));

  const early = socket(`ws://${address}`);
  expect(() => early.send("a")).toThrow(
    "Cannot call send() while readyState is 0: expected close()",
  );
  await once(early, "open");
  expect("send" in early).toBe(true);

  const heard = [];
  const chat = new Chat(`ws://${address}`, (text) => heard.push(text));
  expect(chat.say("one")).toBe("waiting");
  await vi.waitFor(() => expect(heard).toEqual(["echo one"]));
  expect(chat.say("two")).toBe("sent");
  await vi.waitFor(() => expect(heard).toEqual(["echo one", "echo two"]));
  chat.leave();
  expect(chat.say("three")).toBe("too late");
});

test("each move of the wizard gives a new step, and leaves the old one as it was", () => {
  const plan = signup().enterEmail("ada@example.com");
  expect(plan.choosePlan("team").enterCompany("Acme").summary).toBe("ada@example.com, team, Acme");
  expect([plan.choosePlan("solo").page, plan.page]).toEqual(["done", "plan"]);
});

test("ioredis refuses a command before it is ready", () => {
  const states = { wait: { connect: "*" }, ready: { get: "ready" }, end: {} };
  const make = () => new Redis({ lazyConnect: true });
  const redis = machine(make, { field: "status", start: "wait", states })();
  expect(() => redis.get("a")).toThrow(
    'Cannot call get() while status is "wait": expected connect()',
  );
  expect(unwrap(redis).status).toBe("wait");
  expect(redis).toBeInstanceOf(Redis);
});

test("SignalR goes from state to state by itself", async () => {
  const { server, address } = await loopback();
  // The whole handshake of its JSON protocol.
  server.on("connection", (client) => client.once("message", () => client.send("{}\x1e")));
  const connect = () =>
    new HubConnectionBuilder()
      .withUrl(`http://${address}`, { skipNegotiation: true, transport: 1 })
      .configureLogging(LogLevel.None)
      .build();
  const states = {
    Disconnected: { start: "*" },
    Connecting: { stop: "*" },
    Connected: { send: "Connected", stop: "*" },
  };
  const hub = machine(connect, { field: "state", start: "Disconnected", states })();
  const started = hub.start();
  expect(() => hub.send("a")).toThrow('while state is "Connecting": expected stop()');
  await started;
  await hub.send("a");
  await hub.stop();
  expect(["start" in hub, "send" in hub]).toEqual([true, false]);
});
