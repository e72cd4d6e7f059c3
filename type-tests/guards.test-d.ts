import { type Carried, fluent, type Next } from "stepchain";
import { expectType } from "tsd";

// A `this` parameter is tested against the class, whatever the method returns.

declare class Conn<Secure extends boolean> {
  private secure: Secure;
  constructor(secure: Secure);
  cert(this: Conn<true>, file: string): this;
  key(this: Conn<true>): Next<this>;
  load(this: Conn<true>): Promise<this>;
  port(this: Conn<true>, port: 443): this;
  port(this: Conn<false>, port: 80): this;
  read(this: Conn<true>, all: true): string[];
  read(): string;
  same(this: this): this;
  loose(this: void): number;
  run(this: Conn<true>): string;
}
const conn = fluent(Conn, "(cert | key | load | port | read | same | loose)* run");

expectType<string>((await conn(true).cert("a").key().same().load()).port(443).run());
expectType<string[]>(conn(true).read(true));
expectType<string>(conn(false).port(80).same().read());
expectType<number>(conn(false).loose());
// @ts-expect-error: The 'this' context of type 'Step< ... is not assignable to method's 'this' of type 'Conn<true>'
conn(false).cert("a");
// @ts-expect-error: is not assignable to method's 'this' of type 'Conn<true>'
conn(false).key();
// @ts-expect-error: is not assignable to method's 'this' of type 'Conn<true>'
conn(false).load();
// @ts-expect-error: is not assignable to method's 'this' of type 'Conn<true>'
conn(false).run();
// @ts-expect-error: No overload matches this call
conn(false).port(443);
// @ts-expect-error: is not assignable to method's 'this' of type 'Conn<true>'
conn(false).read(true);
// @ts-expect-error: Argument of type 'number' is not assignable to parameter of type 'string'
conn(true).cert(1);

// After a branch, the class must pass on every path.
declare const flag: boolean;
declare class Socket<Secure extends boolean = false> {
  private secure: Secure;
  tls(): Socket<true>;
  cert(this: Socket<true>): this;
  end(): void;
}
const socket = fluent(Socket<false>, "tls? cert? end");
socket().tls().cert().end();
// @ts-expect-error: is not assignable to method's 'this' of type 'Socket<true>'
socket().$if(flag, (step) => step.tls()).cert();

// A guard that reads `Carried`.
type After<This, Call extends string> = Carried<This, Call, false> extends true ? unknown : `call ${Call}() first`;
type Once<This> = Carried<This, "input", false> extends false ? unknown : "input() was called already";
declare class Action {
  input(): Next<this, { input: true }>;
  strict(this: After<this, "input">): this;
  early(this: Once<this>): this;
  check<Result>(this: After<this, "input">, test: () => Result): Next<this, { result: Result }>;
  run(this: After<this, "input">): Carried<this, "result">;
}
const action = fluent(Action, "(input | strict | early | check)* run");
expectType<number>(action().early().input().strict().check(() => 1 + 1).run());
// @ts-expect-error: is not assignable to method's 'this' of type '"call input() first"'
action().strict();
// @ts-expect-error: is not assignable to method's 'this' of type '"call input() first"'
action().check(() => 1);
// @ts-expect-error: is not assignable to method's 'this' of type '"call input() first"'
action().$if(flag, (step) => step.input()).run();
// @ts-expect-error: is not assignable to method's 'this' of type '"input() was called already"'
action().input().early();
