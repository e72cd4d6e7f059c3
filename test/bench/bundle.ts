import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { root } from "../support/project.js";

/** A minified browser bundle of a module that imports the built package. */
export function bundle(contents) {
  const options = { bundle: true, minify: true, format: "esm", platform: "browser", write: false };
  return buildSync({ ...options, logLevel: "error", stdin: { contents, resolveDir: root } })
    .outputFiles[0].text;
}

/** The gzipped bytes that one import adds. */
export function bundleSize(name, entry = "stepchain") {
  return gzipSync(bundle(`export { ${name} } from "${entry}";`)).length;
}
