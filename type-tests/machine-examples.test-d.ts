import { type StepIn, unwrap } from "stepchain";
import { expectType } from "tsd";
import { WebSocket } from "ws";
import { socket } from "../docs/examples/socket.js";
import { type Charge, type Order, type OrderStep, order } from "../docs/examples/stored-order.js";
import { signup } from "../docs/examples/wizard.js";

declare const charge: Charge;
declare const loaded: OrderStep;

expectType<Promise<StepIn<typeof order, "paid" | "due">>>(order(1).add(100).place().beginPayment().pay(charge));
expectType<Order>(unwrap(loaded));
if (loaded.status === "shipped") expectType<string>(loaded.receipt);
// @ts-expect-error: Property 'pay' does not exist on type 'MachineStep<"due",
if (loaded.status === "due") loaded.pay(charge);
// @ts-expect-error: Property 'ship' does not exist on type 'MachineSteps< ... "due"
if (loaded.status === "paying") loaded.pay(charge).then((outcome) => outcome.ship());

declare const kept: StepIn<typeof socket>;

expectType<0>(socket("ws://127.0.0.1").readyState);
if (kept.readyState === WebSocket.OPEN) expectType<void>(kept.send("hello", { binary: false }));
// @ts-expect-error: Property 'send' does not exist on type 'MachineStep<0, WebSocket,
socket("ws://127.0.0.1").send("hello");
// @ts-expect-error: Property 'send' does not exist on type 'MachineSteps<
kept.send("hello");

expectType<StepIn<typeof signup, "company" | "done">>(signup().enterEmail("a").choosePlan("team"));
expectType<"email">(signup().enterEmail("a").back().page);
// @ts-expect-error: Property 'back' does not exist on type 'MachineStep<"email",
signup().back();
// @ts-expect-error: Property 'summary' does not exist on type 'MachineSteps< ... "company"
signup().enterEmail("a").choosePlan("solo").summary;
