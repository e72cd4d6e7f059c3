// Source texts for `typeCost`. A case's cost is its instantiations minus those of its `baseline`.

const types = ["string", "number", "boolean"];
const values = ['"text"', "1", "true"];
const fields = Array.from({ length: 50 }, (_, index) => index);

const shape = `interface Shape { ${fields.map((at) => `field${at}: ${types[at % 3]};`).join(" ")} }`;
const setters = (indices) => indices.map((at) => `.field${at}(${values[at % 3]})`).join("\n");

function chain(name, from, indices) {
  const baseline = `import { ${name} } from "${from}";\nexport { ${name} };\n`;
  const work = `export const built: Shape = ${name}<Shape>()${setters(indices)}.build();`;
  return { baseline, source: `${baseline}${shape}\n${work}\n` };
}

/** `builder<Shape>()` with 50 fields, all set. */
export const allFieldsSet = chain("builder", "stepchain", fields);

/** The same without `field49`, which is a compile error. */
export const oneFieldMissing = chain("builder", "stepchain", fields.slice(0, -1));

/** builder-pattern's `StrictBuilder` with the same 50 fields, all set. */
export const strictBuilder = chain("StrictBuilder", "builder-pattern", fields);
