import { compile } from "./compiler.js";

const directive = /^\s*\/\/ @ts-expect-error:?(.*)$/;

/** `"a ... b"` matches a message that holds `a` and, later, `b`. */
function quotes(message, quoted) {
  let from = 0;
  for (const part of quoted.split("...")) {
    from = message.indexOf(part.trim(), from);
    if (from < 0) return false;
    from += part.trim().length;
  }
  return true;
}

/**
 * Compiles `files` and lists what differs from their comments. The text of each expect-error
 * comment must be in an error on the next line, and no other line may have an error.
 */
export async function unexpectedResults(files, settings) {
  const expected = [];
  const silenced = {};
  for (const [file, text] of Object.entries(files)) {
    const lines = text.split(/\r?\n/).map((line, index) => {
      const quoted = line.match(directive)?.[1].trim();
      if (quoted === undefined) return line;
      expected.push({ file, line: index + 2, quoted });
      return "";
    });
    silenced[file] = lines.join("\n");
  }

  const found = await compile(silenced, settings);
  const together = (one, other) => one.file === other.file && one.line === other.line;
  const stray = found.filter((error) => !expected.some((wanted) => together(wanted, error)));
  const problems = stray.map(({ file, line, message }) => `${file}:${line} ${message}`);
  for (const wanted of expected) {
    const messages = found.filter((error) => together(wanted, error)).map(({ message }) => message);
    if (wanted.quoted && messages.some((message) => quotes(message, wanted.quoted))) continue;
    const got = messages.join("\n") || "no error";
    problems.push(`${wanted.file}:${wanted.line} should quote <${wanted.quoted}>, got: ${got}`);
  }
  return problems;
}
