import { badInput } from "../../errors.js";
import type { Mapping } from "../../plan/mapping.js";
import type { Path } from "../../plan/shape.js";

// Kysely's plugins work on its syntax trees. To learn what `withSchema` or `CamelCasePlugin` makes
// of a name, a small UPDATE is put through them, and the name read back.

interface Identifier {
  kind: "IdentifierNode";
  name: string;
}

export interface UpdateNode {
  kind: "UpdateQueryNode";
  table: {
    kind: "TableNode";
    table: {
      kind: "SchemableIdentifierNode";
      schema: Identifier | undefined;
      identifier: Identifier;
    };
  };
  updates: [
    {
      kind: "ColumnUpdateNode";
      column: { kind: "ColumnNode"; column: Identifier };
      value: { kind: "ValueNode"; value: unknown };
    },
  ];
  where?: unknown;
}

export function updateNode(path: Path, column: string): UpdateNode {
  const named = (name: string): Identifier => ({ kind: "IdentifierNode", name });
  const schema = path.length === 2 ? named(path[0]) : undefined;
  const identifier = named(path[1] ?? path[0]);
  return {
    kind: "UpdateQueryNode",
    table: { kind: "TableNode", table: { kind: "SchemableIdentifierNode", schema, identifier } },
    updates: [
      {
        kind: "ColumnUpdateNode",
        column: { kind: "ColumnNode", column: named(column) },
        value: { kind: "ValueNode", value: 0 },
      },
    ],
  };
}

export function mappingThrough(plugins: (node: UpdateNode) => UpdateNode): Mapping {
  function transformed(path: Path, column: string): UpdateNode {
    const node = plugins(updateNode(path, column));
    const [{ value }, ...added] = node.updates;
    if (!node.where && added.length === 0 && value.value === 0) return node;
    // To leave out a tenant's filter, say, would write rows that the application must not.
    const table = path.join(".");
    throw badInput(
      `A Kysely plugin changes more than the names in an update of "${table}", which stepchain ` +
        "cannot follow. If it is safe to leave out, pass db.withoutPlugins()",
      { table },
    );
  }
  return (_table, path) => {
    const { schema, identifier } = transformed(path, "id").table.table;
    return {
      path: schema ? [schema.name, identifier.name] : [identifier.name],
      column: (name) => transformed(path, name).updates[0].column.column.name,
    };
  };
}
