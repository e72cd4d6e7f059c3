/** A key as it reads in a message. A type cannot spell out a symbol. */
export type MemberName<Key> = Key extends string | number ? `${Key}` : "[symbol]";
