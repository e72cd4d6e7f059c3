/** What a pg client holds, apart from a native one. */
interface Insides {
  readonly host?: string;
  readonly port?: number;
  readonly processID?: number | null;
  readonly secretKey?: number | null;
  readonly connection?: Wire;
}

/** pg's class for the protocol. */
interface Wire {
  readonly stream: { remoteAddress?: string; remotePort?: number };
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
  on(event: "connect" | "end" | "error", listener: (error?: unknown) => void): void;
}

/**
 * Gives a function that sends the protocol's cancel request for a pg client's statement. That needs
 * no login and no place in a pool.
 */
export function cancellerOf(client: object): () => Promise<void> {
  const { host, port, processID, secretKey, connection } = client as Insides;
  // The very server that the client reached, whatever else its host name stands for.
  const { remoteAddress, remotePort } = connection?.stream ?? {};
  const portOrPath = host?.startsWith("/") ? `${host}/.s.PGSQL.${port}` : remotePort;

  return async () => {
    if (
      !connection ||
      !portOrPath ||
      typeof processID !== "number" ||
      typeof secretKey !== "number"
    )
      return;
    const wire = new (connection.constructor as new () => Wire)();
    await new Promise((resolve, reject) => {
      wire.on("connect", () => wire.cancel(processID, secretKey));
      // The server hangs up when it has passed the request on.
      wire.on("end", resolve);
      wire.on("error", reject);
      wire.connect(portOrPath, remoteAddress);
    });
  };
}
