import { checkMembers, isFunction } from "../check-client.js";

/** What pg's own `Client` holds. It has no public way to cancel a statement. */
interface Insides {
  readonly host?: string;
  readonly port: number;
  readonly processID: number | null;
  readonly secretKey: number | null;
  readonly connection: Wire;
}

/** pg's class for the protocol. */
interface Wire {
  readonly stream?: { remoteAddress?: string; remotePort?: number };
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
  on(event: "connect" | "end" | "error", listener: (error?: unknown) => void): void;
}

/** Tells pg's own `Client`, by a public method and field, from pg-native's and from a user's wrapper. */
export function isPgClient(client: object): boolean {
  return isFunction(client, "escapeLiteral") && "port" in client;
}

/**
 * Gives a function that sends the protocol's cancel request for a pg client's statement. That needs
 * no login and no place in a pool. Any other client has no way to cancel.
 */
export function cancellerOf(client: object): () => Promise<void> {
  if (!isPgClient(client)) return async () => {};
  const insides = client as Insides;
  checkMembers(
    { name: "pg", testedVersions: "8.23" },
    {
      "client.processID": insides.processID !== undefined,
      "client.secretKey": insides.secretKey !== undefined,
      "client.connection.connect()": isFunction(insides.connection, "connect"),
      "client.connection.cancel()": isFunction(insides.connection, "cancel"),
    },
  );
  // A socket that has closed no longer knows where it led, and an abort may close it.
  const { remoteAddress, remotePort } = insides.connection.stream ?? {};

  return async () => {
    const { host, port, processID, secretKey, connection } = insides;
    if (processID === null || secretKey === null) return;
    const wire = new (connection.constructor as new () => Wire)();
    await new Promise((resolve, reject) => {
      wire.on("connect", () => wire.cancel(processID, secretKey));
      // The server hangs up when it has passed the request on.
      wire.on("end", resolve);
      wire.on("error", reject);
      if (host?.startsWith("/")) wire.connect(`${host}/.s.PGSQL.${port}`);
      // If it is known, the very server that the client reached, whatever else its name stands for.
      else wire.connect(remotePort ?? port, remoteAddress ?? host);
    });
  };
}
