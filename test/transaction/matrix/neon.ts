import { once } from "node:events";
import { connect } from "node:net";
import { neonConfig, Pool } from "@neondatabase/serverless";
import { afterAll } from "vitest";
import { createWebSocketStream, WebSocket, WebSocketServer } from "ws";
import { urls } from "../support/databases.js";

export { drizzle as wrap } from "drizzle-orm/neon-serverless";

// Neon's client speaks PostgreSQL's protocol over a WebSocket. This relay leads it to the test server.

const relay = new WebSocketServer({ host: "127.0.0.1", port: 0 });
relay.on("connection", (socket) => {
  const { port, hostname } = new URL(urls.postgres);
  const far = connect({ port: Number(port || 5432), host: hostname, noDelay: true });
  const near = createWebSocketStream(socket);
  for (const stream of [near, far]) stream.on("error", () => {});
  near.pipe(far).pipe(near);
});
await once(relay, "listening");
afterAll(() => void relay.close());

Object.assign(neonConfig, {
  webSocketConstructor: WebSocket,
  wsProxy: () => `127.0.0.1:${relay.address().port}`,
  useSecureWebSocket: false,
  pipelineConnect: false,
});

export function ownPool(db) {
  return new Pool({ ...db.settings, application_name: db.name, max: 4 });
}
