import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { PrismaPg } from "@prisma/adapter-pg";
import { expect } from "vitest";
import { root, scratchProject } from "../../support/project.js";

const isPrisma7 = process.env.STEPCHAIN_MATRIX === "Prisma 7";
const home = isPrisma7 ? join(root, "test", "node22") : root;

const schema = `
generator client {
  provider   = "prisma-client-js"
  engineType = "client"
  output     = "client"
}
datasource db {
  provider = "postgresql"
  ${isPrisma7 ? "" : 'url = env("UNUSED")'}
}
model Item {
  id    Int     @id
  n     Int?
  label String?
  @@map("items")
}`;

// With an adapter named here, the command downloads no schema engine either.
const config = `import { PrismaPg } from "@prisma/adapter-pg";
export default { experimental: { adapter: true }, engine: "js", adapter: async () => new PrismaPg({}) };`;

/** Generates Prisma's client that needs no engine, and connects it to a test's schema. */
export async function prismaOn(db) {
  using project = scratchProject({
    "schema.prisma": schema,
    ...(!isPrisma7 && { "prisma.config.ts": config }),
  });
  const env = { ...process.env, CHECKPOINT_DISABLE: "1" };
  if (isPrisma7) {
    symlinkSync(join(home, "node_modules"), join(project.folder, "node_modules"), "junction");
    // It never runs this file, but downloads one unless it is given one.
    env.PRISMA_SCHEMA_ENGINE_BINARY = process.execPath;
  }
  const command = [join(home, "node_modules/prisma/build/index.js"), "generate"];
  await promisify(execFile)(process.execPath, command, { cwd: project.folder, env });
  const { Prisma, PrismaClient } = createRequire(import.meta.url)(join(project.folder, "client"));
  expect(Prisma.prismaVersion.client).toMatch(isPrisma7 ? /^7\./ : /^6\./);
  const settings = { ...db.settings, application_name: db.name };
  const prisma = new PrismaClient({ adapter: new PrismaPg(settings, { schema: db.name }) });
  await prisma.$connect();
  return prisma;
}
