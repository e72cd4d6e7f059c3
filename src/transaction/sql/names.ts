export function doubleQuoted(...path: readonly string[]): string {
  return path.map((name) => `"${name.replaceAll('"', '""')}"`).join(".");
}

export function backticked(...path: readonly string[]): string {
  return path.map((name) => `\`${name.replaceAll("`", "``")}\``).join(".");
}
