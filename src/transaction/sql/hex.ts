// A browser, where PGlite may run, has no Buffer. A string for each byte would fill the heap.
export function hexOf(bytes: Uint8Array): string {
  const digits = "0123456789abcdef";
  const codes = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    codes[2 * at] = digits.charCodeAt(byte >> 4);
    codes[2 * at + 1] = digits.charCodeAt(byte & 0xf);
  }
  return new TextDecoder().decode(codes);
}
