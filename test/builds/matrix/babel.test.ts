import { transformSync } from "@babel/core";
import { expect, test } from "vitest";
import { bundled, reportOf, unbundled } from "../run.js";

const es5 = [["@babel/preset-env", { targets: "ie 11" }]];
const reactNative = (options) => [
  ["@react-native/babel-preset", { enableBabelRuntime: false, ...options }],
];

test.each([
  ["at ES5", { presets: es5 }],
  ["at ES5, with setClassMethods", { presets: es5, assumptions: { setClassMethods: true } }],
  ["with React Native's preset", { presets: reactNative() }],
  [
    "with React Native's preset for Hermes",
    { presets: reactNative({ unstable_transformProfile: "hermes-stable" }) },
  ],
])("the application does the same through Babel %s", async (_, options) => {
  const settings = { filename: "bundle.js", configFile: false, comments: false, ...options };
  const { code } = transformSync(bundled({ format: "esm" }), settings);
  expect(code).not.toMatch(/\bclass \w* ?(extends \w+ )?\{/);
  expect(await reportOf(code)).toEqual(await unbundled());
});
