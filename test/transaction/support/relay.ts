import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * A relay on loopback to the test server at `address`. It counts round trips, and holds what the
 * client sends for `delay` milliseconds. Its `url` stands for the server's.
 */
export async function relayTo(address, delay = 0) {
  const url = new URL(address);
  const [port, host] = [
    Number(url.port || (url.protocol === "mysql:" ? 3306 : 5432)),
    url.hostname,
  ];
  let roundTrips = 0;
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host, noDelay: true });
    let isAwaited = false;
    const later = (action) => (delay ? setTimeout(action, delay) : action());
    for (const socket of [near, far]) socket.on("error", () => {});
    near.on("close", () => later(() => far.end()));
    far.on("close", () => near.end());
    near.on("data", (data) => {
      isAwaited = true;
      later(() => far.write(data));
    });
    far.on("data", (data) => {
      if (isAwaited) roundTrips++;
      isAwaited = false;
      near.write(data);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.host = `127.0.0.1:${server.address().port}`;
  return {
    url: url.href,
    async roundTripsOf(work) {
      const before = roundTrips;
      await work();
      return roundTrips - before;
    },
    [Symbol.dispose]: () => void server.close(),
  };
}
