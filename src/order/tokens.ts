import { maxCharacters, maxTokens } from "./limits.js";
import { notAnOrder, refuse, tooLong } from "./problems.js";

// Text -> tokens. A token is one ASCII punctuation mark, or a name: any run of other characters.
// Types cannot tell letters from symbols, so an odd name is caught later, as an unknown method.

// biome-ignore format: a table
export type Punctuation =
  | "!" | '"' | "#" | "%" | "&" | "'" | "(" | ")" | "*" | "+" | "," | "-" | "." | "/" | ":"
  | ";" | "<" | "=" | ">" | "?" | "@" | "[" | "\\" | "]" | "^" | "`" | "{" | "|" | "}" | "~";

export const punctuation: RegExp = /[!-#%-/:-@[-^`{-~]/g;

// What `\s` matches.
// biome-ignore format: a table
export type Space =
  | " " | "\t" | "\n" | "\v" | "\f" | "\r" | "\u00a0" | "\u1680" | "\u2000" | "\u2001" | "\u2002"
  | "\u2003" | "\u2004" | "\u2005" | "\u2006" | "\u2007" | "\u2008" | "\u2009" | "\u200a"
  | "\u2028" | "\u2029" | "\u202f" | "\u205f" | "\u3000" | "\ufeff";

// Sizes are measured by matching a pattern with that many holes, which takes no loop.
export type Times5<Part extends string> = `${Part}${Part}${Part}${Part}${Part}`;
export type Times20<Part extends string> = Times5<`${Part}${Part}${Part}${Part}`>;
type Times500<Part extends string> = Times20<Times5<Times5<Part>>>;

// biome-ignore lint/suspicious/noExplicitAny: `${any}` is the only pattern for one character
export type Character = `${any}`;
type Chunk = Times500<Character>;

/** A text with enough characters to hold `maxTokens`. */
export type LongText = `${Chunk}${string}`;

/** More than `maxCharacters`. */
type TooManyCharacters = `${Times20<Chunk>}${Character}${string}`;

/** More than `maxTokens`, in a scanned text. */
type TooManyTokens = ` ${Times500<`${string} `>}${string} `;

// "a+ (b)" -> ["a + ( b ) "], where every token ends in one space. A problem is a bare string.
// biome-ignore format: one case a line
export type Tokens<Text> =
  Text extends LongText
    ? Text extends TooManyCharacters ? typeof tooLong
    : ScanChunks<Text, " "> extends TooManyTokens ? typeof tooLong
    : Finished<ScanChunks<Text, " ">>
  : Finished<ScanWords<Text, " ">>;

type Finished<Done> = Done extends ` ${infer Spaced}`
  ? [Spaced extends "" | `${string} ` ? Spaced : `${Spaced} `]
  : never;

// A type may loop only 1,000 times, so a long text is scanned in chunks.
type ScanChunks<Text, Done extends string> = Text extends `${Chunk}${infer Unread}`
  ? ScanChunks<Unread, ScanWords<Text extends `${infer Read}${Unread}` ? Read : never, Done>>
  : EndToken<ScanWords<Text, Done>>;

export type Separator = Space | Punctuation;

export type NotAName = "" | `${string}${Separator}${string}`;

type WithChoiceOrGroup = `${string}|${string}` | `${string}&${string}`;

// NameAt<"row+)"> -> "row". Cutting at the likely marks costs less than a look at each character.
// biome-ignore format: one case a line
export type NameAt<Word> =
  Word extends WithChoiceOrGroup
    ? Word extends `${infer Before}&${string}` ? NameAt<Before>
    : Word extends `${infer Before}|${string}` ? NameAt<Before>
    : never
  : Word extends NotAName
    ? Word extends `${infer Before}?${string}` ? NameAt<Before>
    : Word extends `${infer Before}*${string}` ? NameAt<Before>
    : Word extends `${infer Before}+${string}` ? NameAt<Before>
    : Word extends `${infer Before}{${string}` ? NameAt<Before>
    : Word extends `${infer Before})${string}` ? NameAt<Before>
    : Word extends `${infer Before}\n${string}` ? NameAt<Before>
    : ScanCharacters<Word, ""> extends `${infer Name} ${string}` ? Name
    : ""
  : Word;

// Most words are one token or two, and need no look at each character.
// biome-ignore format: one case a line
type ScanWords<Text, Done extends string> =
  Text extends `${infer Word} ${infer Unread}`
    ? Word extends NotAName
      ? Word extends Punctuation ? ScanWords<Unread, `${EndToken<Done>}${Word} `>
        : ScanWord<Word, Done> extends infer Now extends string ? ScanWords<Unread, Now> : never
      : ScanWords<Unread, `${Done}${Word} `>
  : ScanCharacters<Text, Done>;

type ScanWord<Word, Done extends string> =
  NameAt<Word> extends infer Name extends string
    ? EndToken<ScanCharacters<MarksAfter<Name, Word>, `${Done}${Name}`>>
    : never;

// MarksAfter<"row", "row+)"> -> "+)"
export type MarksAfter<Name extends string, Word> = Word extends `${Name}${infer Marks}`
  ? Marks
  : never;

type ScanCharacters<Text, Done extends string> = Text extends `${infer First}${infer Unread}`
  ? First extends Separator
    ? ScanCharacters<Unread, First extends Space ? EndToken<Done> : `${EndToken<Done>}${First} `>
    : ScanCharacters<Unread, `${Done}${First}`>
  : Done;

type EndToken<Done extends string> = Done extends `${string} ` ? Done : `${Done} `;

export function tokens(text: string): string[] {
  if (typeof text !== "string") refuse(notAnOrder);
  if (text.length > maxCharacters) refuse(tooLong);
  const found = text.replace(punctuation, " $& ").match(/\S+/g) ?? [];
  return found.length > maxTokens ? refuse(tooLong) : found;
}
