export { builder } from "./builder.js";
export type { Join } from "./join.js";
export { mix } from "./mix.js";
export type { ObjectBuilder } from "./object-builder.js";
export type { UnionBuilder } from "./union-builder.js";
