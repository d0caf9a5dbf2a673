import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { inRoot, readJson } from "./paths.mjs";
import { Failure } from "./process.mjs";
import { schemaFile } from "./schema.mjs";

/**
 * The type declarations that the entry points lead to, by their path in the package.
 * @param {string[]} entries
 * @param {string} schemaTypes Stands for the schema's own declarations, which would need valibot.
 * @returns {Map<string, string>}
 */
export function declarationsOf(entries, schemaTypes) {
  const library = inRoot("web/lib");
  const { compilerOptions } = readJson(inRoot("tsconfig.json"));
  const program = ts.createProgram(entries, {
    ...ts.convertCompilerOptionsFromJson(compilerOptions, inRoot()).options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    configFilePath: inRoot("tsconfig.json"),
  });
  /** @type {Map<string, string>} */
  const declarations = new Map();
  const sources = new Set(entries);
  for (const source of sources) {
    program.emit(program.getSourceFile(source), (path, emitted) => {
      const text = source === schemaFile ? schemaTypes : emitted;
      declarations.set(join("types", relative(library, path)), text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith(".")) {
          throw new Failure(`The public types in ${source} need "${fileName}", which users lack.`);
        }
        sources.add(join(dirname(source), fileName.replace(/\.js$/, ".ts")));
      }
    });
  }
  return declarations;
}
