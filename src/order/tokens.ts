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
type Space =
  | " " | "\t" | "\n" | "\v" | "\f" | "\r" | "\u00a0" | "\u1680" | "\u2000" | "\u2001" | "\u2002"
  | "\u2003" | "\u2004" | "\u2005" | "\u2006" | "\u2007" | "\u2008" | "\u2009" | "\u200a"
  | "\u2028" | "\u2029" | "\u202f" | "\u205f" | "\u3000" | "\ufeff";

// Sizes are measured by matching a pattern with that many holes, which takes no loop.
type Times5<Part extends string> = `${Part}${Part}${Part}${Part}${Part}`;
type Times20<Part extends string> = Times5<`${Part}${Part}${Part}${Part}`>;
type Times500<Part extends string> = Times20<Times5<Times5<Part>>>;

// biome-ignore lint/suspicious/noExplicitAny: `${any}` is the only pattern for one character
type Character = `${any}`;
type Chunk = Times500<Character>;

// "a+ (b)" -> ["a + ( b ) "], where every token ends in one space. A problem is a bare string.
export type Tokens<Text> = Text extends `${Chunk}${string}`
  ? Text extends `${Times20<Chunk>}${Character}${string}`
    ? typeof tooLong
    : ScanChunks<Text, " "> extends ` ${Times500<`${string} `>}${string} `
      ? typeof tooLong
      : Finished<ScanChunks<Text, " ">>
  : Finished<ScanWords<Text, " ">>;

type Finished<Done> = Done extends ` ${infer Spaced}`
  ? [Spaced extends "" | `${string} ` ? Spaced : `${Spaced} `]
  : never;

// A type may loop only 1,000 times, so a long text is scanned in chunks.
type ScanChunks<Text, Done extends string> = Text extends `${Chunk}${infer Unread}`
  ? ScanChunks<Unread, ScanWords<Text extends `${infer Read}${Unread}` ? Read : never, Done>>
  : EndToken<ScanWords<Text, Done>>;

type NotAName = "" | `${string}${Space | Punctuation}${string}`;

// Most words are plain names, which need no look at each character.
type ScanWords<Text, Done extends string> = Text extends `${infer Word} ${infer Unread}`
  ? ScanWords<
      Unread,
      Word extends NotAName ? EndToken<ScanCharacters<Word, Done>> : `${Done}${Word} `
    >
  : ScanCharacters<Text, Done>;

type ScanCharacters<Text, Done extends string> = Text extends `${infer First}${infer Unread}`
  ? First extends Space | Punctuation
    ? ScanCharacters<Unread, First extends Space ? EndToken<Done> : `${EndToken<Done>}${First} `>
    : ScanCharacters<Unread, `${Done}${First}`>
  : Done;

type EndToken<Done extends string> = Done extends `${string} ` ? Done : `${Done} `;

export function tokens(text: string): string[] {
  if (typeof text !== "string") refuse(notAnOrder);
  if (text.length > 10_000) refuse(tooLong);
  const found = text.replace(punctuation, " $& ").match(/\S+/g) ?? [];
  return found.length > 500 ? refuse(tooLong) : found;
}
