import type { ESLint } from "eslint";

const plugin: ESLint.Plugin = { meta: { name: "stepchain" } };

export default plugin;
