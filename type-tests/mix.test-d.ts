import { mix } from "stepchain";
import { expectAssignable, expectType } from "tsd";

// biome-ignore lint/suspicious/noExplicitAny: the compiler demands it of a mixin's base
type Class<Instance = object> = new (...args: any[]) => Instance;
// biome-ignore lint/suspicious/noExplicitAny: the compiler demands it of a mixin's base
type AbstractClass<Instance> = abstract new (...args: any[]) => Instance;
declare function adding<Added, Statics = unknown>(): <Base extends Class>(
  base: Base,
) => Base & Class<Added> & Statics;

class Widget {
  static count = 0;
  protected depth = 0;
  #moves = 0;
  constructor(
    readonly label: string,
    readonly width = 1,
  ) {}
  draw(): string {
    return this.label;
  }
  move(): this {
    this.#moves += 1;
    return this;
  }
  async load(): Promise<this> {
    return this;
  }
}
class Button extends Widget {
  constructor(readonly id: number) {
    super("button");
  }
  override draw(): "button" {
    return "button";
  }
}

const dated = <Base extends Class>(base: Base) =>
  class extends base {
    static epoch = new Date(0);
    validFrom = new Date();
    previous: this | undefined;
  };
const coloured = <Base extends Class<Widget>>(base: Base) =>
  class extends base {
    colour(): this {
      this.depth += 1;
      return this;
    }
  };
const aged = <Base extends Class<{ validFrom: Date }>>(base: Base) =>
  class extends base {
    age(): number {
      return Date.now() - this.validFrom.getTime();
    }
  };

// Constructor arguments, statics and `this`.
const Full = mix(Widget, dated, coloured, aged);
const full = new Full("a", 2);
expectType<Date>(full.move().colour().validFrom);
expectType<number>(full.age());
expectType<string | undefined>(full.previous?.label);
expectType<number>(Full.count);
expectType<Date>(Full.epoch);
expectAssignable<Widget>(full);
expectType<typeof Widget>(mix(Widget));
expectType<typeof Widget>(mix(Widget, <Base extends Class>(base: Base) => base));
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
new Full(1);
// @ts-expect-error: Property 'colur' does not exist
full.colur();
declare const unknownValue: unknown;
if (unknownValue instanceof Full) expectType<Date>(unknownValue.validFrom);

class Extended extends Full {
  override draw(): string {
    return `${super.draw()} ${this.depth} ${this.age()}`;
  }
}
expectType<Extended>(new Extended("a").colour());

declare class Box<Item> {
  constructor(item: Item);
  item: Item;
}
expectType<number>(new (mix(Box, dated))(Math.PI).item);

// The narrower of two compatible members wins, whichever side it is on.
expectType<"button">(new (mix(Button, dated, coloured))(1).draw());
expectType<"x">(new (mix(Widget, adding<{ draw(): "x" }>()))("a").draw());
const chaining = <Base extends Class>(base: Base) =>
  class extends base {
    moved = true;
    move(): this {
      return this;
    }
    async load(): Promise<this> {
      return this;
    }
  };
expectType<string>(new (mix(Widget, chaining))("a").move().label);

// Inline, and not generic.
const Inline = mix(
  Widget,
  (Base) =>
    class extends Base {
      static inline = true;
      override draw(): string {
        return `[${super.draw()}]`;
      }
      area(): number {
        return this.width ** 2;
      }
    },
  dated,
);
expectType<number>(new Inline("a").move().area());
expectType<Date>(new Inline("a").validFrom);
expectType<boolean>(Inline.inline);
// @ts-expect-error: Expected 1-2 arguments, but got 0
new Inline();
const plain = (base: typeof Widget) =>
  class extends base {
    plain = 1;
  };
expectType<Date>(new (mix(Widget, dated, plain))("a").validFrom);

// A mixin that adds only statics, and mixins with loose types.
expectType<string>(mix(Widget, adding<object, { table: string }>()).table);
// biome-ignore-start lint/suspicious/noExplicitAny: this is how such mixins are written
const anyInstance = <Base extends Class<any>>(base: Base) =>
  class extends base {
    loose = 1;
  };
const anyBase = (base: any) =>
  class extends base {
    looser = 1;
  };
declare const anyResult: (base: Class) => any;
// biome-ignore-end lint/suspicious/noExplicitAny: see above
const loose = new (mix(Widget, anyInstance, anyBase))("a");
expectType<number>(loose.loose);
expectType<number>(loose.looser);
expectType<string>(loose.label);
// @ts-expect-error: Mixin 1 is of type any, or returns any
mix(Widget, anyResult);

// An abstract base.
abstract class Module {
  abstract readonly name: string;
  abstract routes(): string[];
}
class Shop extends Module {
  readonly name = "shop";
  routes(): string[] {
    return [];
  }
}
function admin<Base extends AbstractClass<Module>>(base: Base) {
  abstract class Admin extends base {
    adminRoutes(): string[] {
      return this.routes();
    }
  }
  return Admin;
}
expectType<"shop">(new (mix(Shop, admin))().name);
class AdminShop extends mix(Shop, admin) {}
expectType<string[]>(new AdminShop().adminRoutes());
// @ts-expect-error: Cannot create an instance of an abstract class
new (mix(Module, admin))();

// A base that lacks what the mixin needs.
// @ts-expect-error: Mixin 1 needs a base with a fitting member validFrom
mix(Widget, aged, dated);
// @ts-expect-error: Mixin 2 needs a base with a fitting member validFrom
mix(Widget, adding<{ validFrom: string }>(), aged);
// @ts-expect-error: Mixin 1 needs a base with a fitting member table
mix(Widget, (base: Class & { table: string }) => base);
// @ts-expect-error: Mixin 1 needs a base with another constructor
mix(Module, dated);

// Incompatible members.
const counting = <Base extends Class>(base: Base) =>
  class extends base {
    draw(): number {
      return 1;
    }
  };
// @ts-expect-error: Mixin 2 has an incompatible member draw
mix(Widget, dated, counting);
// @ts-expect-error: Mixin 2 has an incompatible member validFrom
mix(Widget, dated, adding<{ validFrom: string }>());
// @ts-expect-error: Mixin 1 has an incompatible member label
mix(Widget, adding<{ label: string | null }>());
// @ts-expect-error: Mixin 1 has an incompatible member draw
mix(Widget, adding<{ draw(): void }>());
// @ts-expect-error: Mixin 1 has an incompatible member draw
mix(Widget, adding<{ draw(scale: number): string }>());
// @ts-expect-error: Mixin 1 has an incompatible member name
mix(Shop, adding<{ name: "blog" }>());
// @ts-expect-error: Mixin 1 has an incompatible member count
mix(Widget, adding<object, { count: string }>());
interface DrawsItself {
  draw(): this;
}
// @ts-expect-error: Mixin 1 has an incompatible member draw
mix(Widget, adding<DrawsItself>());
declare class Secretive {
  private label: string;
}
// @ts-expect-error: Mixin 1 and its base have a member of the same name that is private
mix(Secretive, adding<{ label: string }>());
const framed = (base: typeof Widget) =>
  class extends base {
    constructor(frame: boolean) {
      super(String(frame));
    }
  };
// @ts-expect-error: Mixin 1 must return a subclass of its base, with the same constructor arguments
mix(Widget, framed);
// @ts-expect-error: Mixin 1 is not a function from a class to a class
mix(Widget, Button);
// @ts-expect-error: Mixin 1 is not a function from a class to a class
mix(Widget, () => 1);
// @ts-expect-error: Mixin 1 has an incompatible member draw
mix(Widget, counting, (Base) => class extends Base {});

// Every overload of the base's constructor is kept.
declare class Span {
  constructor(text: string);
  constructor(from: number, to: number);
}
const DatedSpan = mix(Span, dated, (Base) => class extends Base { open = true; });
expectType<Date>(new DatedSpan("1-2").validFrom);
expectType<boolean>(new DatedSpan(1, 2).open);
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
new DatedSpan(1);

// In a generic function, members may have generic types. The base and the mixins must be known.
export function holding<Item>(item: Item) {
  const Held = mix(Box<Item>, (Base) => class extends Base { items(): Item[] { return [this.item]; } }, dated);
  expectType<Item[]>(new Held(item).items());
  expectType<Item>(new (mix(Widget, adding<{ item: Item }>()))("a").item);
}
export function unknownClasses<Base extends Class, Mixin extends (base: typeof Widget) => typeof Widget>(base: Base, mixin: Mixin) {
  // @ts-expect-error: mix cannot check a type parameter: call the mixins directly
  mix(base, dated);
  // @ts-expect-error: mix cannot check a type parameter: call the mixins directly
  mix(Widget, mixin);
}
