// The result's schema as the package ships it: JSON Schema, and types that need no library.
import { toJsonSchemaDefs } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { inRoot } from "./paths.mjs";

/** @typedef {Record<string, any>} Schema */

export const schemaFile = inRoot("web/lib/result/schema/index.ts");

/** @param {Schema} schema */
const commentOf = ({ description }, indent = "") =>
  description ? `${indent}/** ${description} */\n` : "";

/**
 * @param {Schema} schema
 * @returns {string}
 */
function typeOf(schema, indent = "") {
  const { tsType, $ref, anyOf, items, properties, required, additionalProperties } = schema;
  const words = "const" in schema ? [schema.const] : schema.enum;
  if (tsType || $ref) return tsType ?? $ref.split("/").pop();
  if (words) return words.map(JSON.stringify).join(" | ");
  if (anyOf) return anyOf.map((/** @type {Schema} */ one) => typeOf(one, indent)).join(" | ");
  if (items)
    return `${items.anyOf || items.enum ? "(X)" : "X"}[]`.replace("X", typeOf(items, indent));
  if (!properties)
    return additionalProperties ? `Record<string, ${typeOf(additionalProperties)}>` : schema.type;
  const inner = `${indent}  `;
  const fields = Object.entries(properties).map(
    ([name, field]) =>
      `${commentOf(field, inner)}${inner}${name}${required.includes(name) ? "" : "?"}: ${typeOf(field, inner)};\n`,
  );
  return `{\n${fields.join("")}${indent}}`;
}

/**
 * Imports a TypeScript file.
 * @param {string} file
 */
export async function importSource(file) {
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

export async function resultSchema() {
  const named = await importSource(schemaFile);
  /** @type {Record<string, Schema>} */
  const definitions = toJsonSchemaDefs(
    { ...named },
    {
      target: "draft-2020-12",
      // JSON has no other numbers.
      ignoreActions: ["finite"],
      overrideAction: ({ valibotAction: action, jsonSchema }) =>
        "metadata" in action ? { ...jsonSchema, ...Object(action.metadata) } : undefined,
    },
  );
  const declarations = Object.entries(definitions).map(
    ([name, schema]) =>
      `${commentOf(schema)}export ${schema.properties ? `interface ${name}` : `type ${name} =`} ${typeOf(schema)}\n`,
  );
  const { Result, ...$defs } = JSON.parse(
    JSON.stringify(definitions, (key, value) => (key === "tsType" ? undefined : value)),
  );
  return {
    json: {
      $schema: "https://json-schema.org/draft/2020-12/schema",
      title: "A result of bnnw",
      ...Result,
      $defs,
    },
    types: `import type { EstimateOptions, Subgrouping, Tuning } from "../../options.js";\n${declarations.join("")}`,
  };
}
