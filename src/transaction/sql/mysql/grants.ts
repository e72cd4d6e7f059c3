import { backticked } from "../names.js";
import { type Script, statement } from "../script.js";

/**
 * Oracle's MySQL shows a table's triggers only to a user with this privilege. SHOW GRANTS includes
 * the active roles. A grant by a pattern is not recognised, which only costs a batch.
 */
export function* hasTriggerPrivilege(schema: string, table: string): Script<boolean> {
  const { rows } = yield statement("SHOW GRANTS");
  const scopes = ["*.*", `${backticked(schema)}.*`, backticked(schema, table)];
  const verbs = new Set<string>();
  for (const row of rows) {
    // GRANT SELECT, TRIGGER ON `my\_shop`.* TO `ada`@`%`
    const line = /^(GRANT|REVOKE) (.+?) ON (.+?) (?:TO|FROM) /.exec(String(Object.values(row)[0]));
    const [, verb = "", privileges = "", scope = ""] = line ?? [];
    const isAboutTriggers = /(^|, )(TRIGGER|ALL PRIVILEGES)(,|$)/.test(privileges);
    const plainScope = scope.replaceAll("\\_", "_").replaceAll('"', "`");
    if (isAboutTriggers && scopes.includes(plainScope)) verbs.add(verb);
  }
  return verbs.has("GRANT") && !verbs.has("REVOKE");
}
