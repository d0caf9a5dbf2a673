// The options and the result's fields, with their types and help, in each client's words.
import ts from "typescript";
import { inRoot } from "../paths.mjs";
import { importSource, resultSchema } from "../schema.mjs";

/**
 * @typedef {object} Interface
 * @property {{ name: string, required: boolean, type: string, help: string }[]} options
 * @property {{ name: string, type: string, help: string }[]} fields
 */

/**
 * Fields that a client holds in its own way, or that the schema does not describe.
 * @type {Record<string, { type?: string, help?: string }>}
 */
const OWN_FIELDS = {
  formatVersion: { type: "int", help: "Of the result's layout." },
  rows: { help: "How many were used, and why others were dropped." },
  diagnostics: { help: "Balance, overlap, weights and calibration." },
  warnings: { type: "list[BnnwWarning]", help: "As raised, each with its `code` and `remedies`." },
  settings: { help: "Every option as it was used." },
  draws: { help: "The joint bootstrap draws, with a row for each row of `responses`." },
};

/**
 * A Python annotation. One value may stand for a list of one.
 * @param {ts.Type} type
 * @param {ts.TypeChecker} checker
 * @returns {string[]} The sides of a union.
 */
function annotationOf(type, checker) {
  const sides = type.isUnion() ? type.types : [type];
  const words = sides.flatMap((side) => (side.isStringLiteral() ? `"${side.value}"` : []));
  const others = sides.flatMap((side) => {
    if (side.isStringLiteral() || side.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null))
      return [];
    if (side.flags & ts.TypeFlags.BooleanLike) return "bool";
    if (side.flags & ts.TypeFlags.NumberLike) return "float";
    if (side.flags & ts.TypeFlags.StringLike) return "str";
    const item = checker.isArrayType(side) && side.getNumberIndexType();
    if (!item) return "Mapping[str, Any]";
    const items = annotationOf(item, checker);
    return [`Iterable[${items.join(" | ")}]`, ...items];
  });
  return [...new Set([...others, ...(words.length > 0 ? [`Literal[${words.join(", ")}]`] : [])])];
}

/** Each option's annotation and comment, from its declaration. */
function declaredOptions() {
  const file = inRoot("web/lib/options.ts");
  const program = ts.createProgram([file], {
    strict: true,
    lib: ["lib.es5.d.ts"],
    types: [],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(/** @type {ts.Node} */ (program.getSourceFile(file)));
  const options = module && checker.tryGetMemberInModuleExports("EstimateOptions", module);
  const properties = options ? checker.getDeclaredTypeOfSymbol(options).getProperties() : [];
  return Object.fromEntries(
    properties.map((property) => [
      property.name,
      {
        type: annotationOf(checker.getTypeOfSymbol(property), checker).join(" | "),
        comment: ts.displayPartsToString(property.getDocumentationComment(checker)),
      },
    ]),
  );
}

/**
 * What `clients/bridge/shape.ts` makes of a field.
 * @param {Record<string, any>} field
 * @param {Record<string, any>} definitions
 */
function fieldType(field, definitions) {
  const resolved = (/** @type {any} */ one) => definitions[one?.$ref?.split("/").pop()] ?? one;
  const items = resolved(field.items);
  if (resolved(field).properties) return "Fields";
  if (items?.properties) return "pd.DataFrame";
  if (items?.items?.type === "number") return "npt.NDArray[np.float64]";
  return items?.anyOf ? "pd.Series[float]" : "Any";
}

/** @returns {Promise<Record<"python" | "r", Interface>>} */
export async function describeInterface() {
  const [{ OPTIONS }, { codeIn, snakeCase, EQUALS }, { json }] = await Promise.all([
    importSource(inRoot("web/lib/description/options.ts")),
    importSource(inRoot("clients/bridge/syntax.ts")),
    resultSchema(),
  ]);
  const declared = declaredOptions();

  /** @param {"python" | "r"} language */
  function describe(language) {
    const translated = (text = "") =>
      text
        .replace(/\s+/g, " ")
        .replace(/`(?:(\w+): )?(.+?)`/g, (_, name, code) =>
          ["`", name ? snakeCase(name) + EQUALS[language] : "", codeIn(language, code), "`"].join(
            "",
          ),
        );
    const offered = Object.entries(OPTIONS).filter(([, { help }]) => help !== undefined);
    const options = offered.map(([name, { kind, required = false, help, field, ...option }]) => {
      const { type, comment } = declared[name];
      // The command's help may speak of flags and of their notation.
      const flagHelp = /--|[{']/.test(help) ? field?.hint && `${field.hint}.` : help;
      const isTerse = comment === "" || comment.startsWith("Default");
      const about = isTerse ? flagHelp?.replace(/Default.*/, comment ? "" : "$&") : "";
      const choices = Object.keys(kind.choices ?? {}).map((word) => `\`"${word}"\``);
      const sentences = [
        about,
        choices.length > 0 && `One of ${choices.join(", ")}.`,
        comment ||
          (option.default !== undefined && `Default \`${JSON.stringify(option.default)}\`.`),
      ];
      const isWhole = kind.rule.accepts(1) && !kind.rule.accepts(1.5);
      return {
        name: snakeCase(name),
        // Whether a study needs anything but its roles is the package's to say.
        required: required && field?.place === "role",
        type: isWhole ? type.replace("float", "int") : type,
        help: translated(sentences.filter(Boolean).join(" ")),
      };
    });
    const fields = Object.entries(json.properties).map(([name, field]) => ({
      name: snakeCase(name),
      type: fieldType(field, json.$defs) + (json.required.includes(name) ? "" : " | None"),
      help: translated(field.description),
      ...OWN_FIELDS[name],
    }));
    return { options, fields };
  }
  return { python: describe("python"), r: describe("r") };
}

/**
 * @param {string} text
 * @param {string} indent
 */
export const wrapped = (text, indent) =>
  (text.match(/\S(?:.{0,84}\S)?(?=\s|$)|\S+/g) ?? []).map((line) => indent + line).join("\n");
