import ts from "typescript";
import { memoize } from "../memoize.js";

// A file can hold a value of a type only if its imports lead to that type's declaration. In a large
// project most files do not, and nothing needs to be asked about their types.

/** Two lists of module names that the compiler keeps for a file, and leaves out of its public types. */
interface ListedFile extends ts.SourceFile {
  readonly imports?: readonly ts.Node[];
  readonly moduleAugmentations?: readonly ts.Node[];
}

/** For each file, those that import it. */
const importersIn = memoize((program: ts.Program): Map<ts.SourceFile, ts.SourceFile[]> => {
  const checker = program.getTypeChecker();
  const files: readonly ListedFile[] = program.getSourceFiles();
  const importers = new Map(files.map((file) => [file, [] as ts.SourceFile[]]));
  for (const file of files) {
    const modules = (file.imports ?? []).flatMap((name) => checker.getSymbolAtLocation(name) ?? []);
    for (const declaration of modules.flatMap(({ declarations }) => declarations ?? [])) {
      importers.get(declaration.getSourceFile())?.push(file);
    }
  }
  return importers;
});

/** Tests whether a file may see the declarations in `sources`. */
export function whoMaySee(
  program: ts.Program,
  sources: readonly ts.SourceFile[],
): (file: ts.SourceFile) => boolean {
  const seeing = new Set(sources);
  for (const file of seeing) {
    if (isSeenEverywhere(file)) return () => true;
    for (const importer of importersIn(program).get(file) ?? []) seeing.add(importer);
  }
  return (file) => seeing.has(file);
}

/** A script needs no import, nor do `declare global`, `declare module` and `export as namespace`. */
function isSeenEverywhere(file: ListedFile): boolean {
  // On a compiler without these lists, every file is looked at.
  if (!file.imports || !file.moduleAugmentations) return true;
  const addsGlobals = file.statements.some(ts.isNamespaceExportDeclaration);
  return !ts.isExternalModule(file) || addsGlobals || file.moduleAugmentations.length > 0;
}
