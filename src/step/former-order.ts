import type { MemberOf } from "./member-of.js";

// A library's declaration files spell out the order of each step that it exports. A class whose order
// has since grown says so in a member "~former order", and such a step is read as one of the current
// order. Otherwise the two could not be mixed.

/** In `order`, and in what is left of it, each `was` now reads `is`. */
interface FormerOrder {
  order: string;
  was: string;
  is: string;
}

// biome-ignore format: one case a line
export type FormerOrderOf<Class, Definition> =
  Definition extends string
    ? MemberOf<[Class], "~former order", Definition> extends infer Former extends FormerOrder ? Former : never
    : never;

// Respelt<"a, (a)*", { was: "a)"; is: "a|b)" }> -> "a, (a|b)*"
export type Respelt<Texts, Former extends FormerOrder> = Texts extends unknown[]
  ? { [Index in keyof Texts]: Replaced<Texts[Index], Former> }
  : Replaced<Texts, Former>;

// biome-ignore format: one case a line
type Replaced<Text, Former extends FormerOrder, Done extends string = ""> =
  Text extends `${infer Before}${Former["was"]}${infer Later}`
    ? Replaced<Later, Former, `${Done}${Before}${Former["is"]}`>
  : Text extends string ? `${Done}${Text}`
  : Text;
