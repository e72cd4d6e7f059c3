/**
 * Whether a `Source` may be used as a `Target`. The usual `[Source] extends [Target]` gives no answer
 * for a type parameter, even when both sides are the same one. With objects around them, it does.
 */
export type IsAssignable<Source, Target> = { is: Source } extends { is: Target } ? true : false;
