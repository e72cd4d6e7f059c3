import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));

/** The browser's path, if this machine has one. */
export const chromiumPath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
