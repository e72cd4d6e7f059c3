import assert from "node:assert/strict";
import { jwtVerify, SignJWT } from "jose";
import { fluent } from "stepchain";

// A token needs its protected header, once, before it is signed.
const token = fluent(SignJWT, "setProtectedHeader sign", { always: "*" });
const key = new Uint8Array(32);

const signed = await token({ role: "admin" })
  .setSubject("ada")
  .setProtectedHeader({ alg: "HS256" })
  .setExpirationTime("1h")
  .sign(key);
assert.equal((await jwtVerify(signed, key)).payload.sub, "ada");

// @ts-expect-error: Property 'sign' does not exist on type 'Step<"setProtectedHeader", SignJWT,
assert.throws(() => token().setSubject("ada").sign(key), { call: "sign" });
