import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { PrismaPg } from "@prisma/adapter-pg";
import { root, scratchProject } from "../../support/project.js";

const schema = `
generator client {
  provider   = "prisma-client-js"
  engineType = "client"
  output     = "client"
}
datasource db {
  provider = "postgresql"
  url      = env("UNUSED")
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
  using project = scratchProject({ "schema.prisma": schema, "prisma.config.ts": config });
  const command = [join(root, "node_modules/prisma/build/index.js"), "generate"];
  await promisify(execFile)(process.execPath, command, {
    cwd: project.folder,
    env: { ...process.env, CHECKPOINT_DISABLE: "1" },
  });
  const { PrismaClient } = createRequire(import.meta.url)(join(project.folder, "client"));
  const settings = { ...db.settings, application_name: db.name };
  const prisma = new PrismaClient({ adapter: new PrismaPg(settings, { schema: db.name }) });
  await prisma.$connect();
  return prisma;
}
