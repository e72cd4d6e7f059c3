// A table over somebody else's class, whose state is a number that changes by itself.
import { machine, type StepIn } from "stepchain";
import { WebSocket } from "ws";

const { CONNECTING, OPEN, CLOSING, CLOSED } = WebSocket;

export const socket = machine((url: string) => new WebSocket(url), {
  field: "readyState",
  start: CONNECTING,
  states: {
    [CONNECTING]: { close: CLOSING },
    [OPEN]: { send: OPEN, ping: OPEN, close: CLOSING },
    [CLOSING]: {},
    [CLOSED]: {},
  },
});

/** Keeps what is said before the socket has opened, and refuses what is said after it has closed. */
export class Chat {
  readonly #waiting: string[] = [];
  // The state changes with no call, so the field is declared with all of them.
  readonly #socket: StepIn<typeof socket>;

  constructor(url: string, hear: (text: string) => void) {
    this.#socket = socket(url);
    this.#socket.on("message", (data) => hear(String(data)));
    this.#socket.on("open", () => {
      for (const text of this.#waiting.splice(0)) this.say(text);
    });
  }

  say(text: string): "sent" | "waiting" | "too late" {
    if (this.#socket.readyState === OPEN) {
      this.#socket.send(text);
      return "sent";
    }
    if (this.#socket.readyState !== CONNECTING) return "too late";
    this.#waiting.push(text);
    return "waiting";
  }

  leave(): void {
    if ("close" in this.#socket) this.#socket.close();
  }
}
