import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const slug = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .trim()
    .replaceAll(" ", "-");

const anchorsIn = (path) =>
  readFileSync(path, "utf8")
    .match(/^#+ .*/gm)
    .map(slug);

/** The links and pictures in a Markdown file that lead to no file, or to no heading in it. */
export function brokenLinksIn(page) {
  const prose = readFileSync(page, "utf8").replace(/```.*?```|`.*?`/gs, "");
  const links = prose.matchAll(/(?:\]\(|<img src=")(?!https?:)([^)"#]*)(?:#(.*?))?[)"]/g);
  const broken = [...links].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsIn(path).includes(anchor));
  });
  return broken.map(([link]) => link);
}
