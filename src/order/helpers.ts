/** The helpers that no definition may name. A class's own method may replace any other. */
export const reservedHelpers = ["$if", "$each", "$fork", "$dynamic"] as const;

/** What a step has beside the author's members. The types and both run times are held to this. */
export type Helper = (typeof reservedHelpers)[number] | "$ifDefined" | "$unwrap";

/** An object that has every helper. */
export type Helpers = Record<Helper, (...args: never) => unknown>;
