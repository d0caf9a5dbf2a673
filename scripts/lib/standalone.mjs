// What is made of the page's source besides the site: the elements, and the page as one file.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { embedCoreInEsbuild } from "./embed.mjs";
import { licencesOf } from "./notices.mjs";
import { inRoot } from "./paths.mjs";
import { importSource } from "./schema.mjs";

/** @param {string} path */
const read = (path) => readFileSync(inRoot(path), "utf8");

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [options]
 */
async function bundled(entry, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: [entry],
    outdir: "unwritten",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    loader: { ".svg": "dataurl" },
    ...options,
    metafile: true,
    write: false,
  });
  const [text = "", styles = ""] = [".js", ".css"].map(
    (ending) => outputFiles.find(({ path }) => path.endsWith(ending))?.text,
  );
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return { text, styles, inputs };
}

/**
 * A script that means the same under any page's encoding, and inside its HTML.
 * @param {string} code
 */
const portable = (code) =>
  code.replace(
    /[\u0080-\uffff]|<(?=\/?script)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** In a shadow tree, the host page's root and window must count for nothing. */
async function elementStyles() {
  const { styles } = await bundled("web/app/embed/styles.css");
  const scoped = styles
    .replace(/:root|(?<=[{},])body\b/g, ".embedded")
    .replace(/@media ?(?=\([^)]*width)/g, "@container ")
    .replace(/(\d*\.?\d+)rem\b/g, (_, size) => `${16 * size}px`)
    .replace(/(?<=\d)vw\b/g, "cqw");
  return { STYLES: JSON.stringify(scoped) };
}

/** `bnnw/embed`. It imports the package's other entry points, and so shares their workers. */
export async function embedModule() {
  /** @type {import("esbuild").Plugin} */
  const siblings = {
    name: "siblings",
    setup(esbuild) {
      esbuild.onResolve({ filter: /^bnnw(\/|$)/ }, ({ path }) => ({
        path: `./${path.slice("bnnw/".length) || "index"}.js`,
        external: true,
      }));
      // So that a refusal is an instance of the package's own class.
      esbuild.onResolve({ filter: /^\.\.?\/(.*\/)?error\.js$/ }, ({ importer }) =>
        importer.startsWith(inRoot("web")) ? { path: "./index.js", external: true } : undefined,
      );
    },
  };
  const define = await elementStyles();
  return bundled("web/app/embed/index.ts", { format: "esm", define, plugins: [siblings] });
}

/**
 * The same as one classic script, which carries its licences.
 * @param {string} module
 */
export async function embedScript(module) {
  const options = { define: await elementStyles(), plugins: [embedCoreInEsbuild(module)] };
  const { text, inputs } = await bundled("web/app/embed/script.ts", options);
  const notices = `${read("LICENSE")}\n${read("NOTICES.md")}${licencesOf(inputs)}`;
  return portable(`${text}/*\n${notices.replaceAll("*/", "* /")}*/\n`);
}

/**
 * @param {string} module
 * @param {string} notices
 */
export async function singleFile(module, notices) {
  const { text, styles } = await bundled("web/app/single-file.ts", {
    define: { NOTICES: JSON.stringify(notices) },
    plugins: [embedCoreInEsbuild(module)],
  });
  const script = portable(text);
  const { singleFilePolicy } = await importSource(inRoot("web/app/policy.ts"));
  const hashes = [script, styles].map(
    (content) => `sha256-${createHash("sha256").update(content).digest("base64")}`,
  );
  const icon = `data:image/svg+xml,${encodeURIComponent(read("web/app/icon.svg"))}`;
  const head = `<meta http-equiv="Content-Security-Policy" content="${singleFilePolicy(...hashes)}" />
    <link rel="icon" href="${icon}" />
    <style>${styles}</style>`;
  return read("web/app/index.html")
    .replace(/ *<(link|script) .*\n/g, "")
    .replace("</head>", () => `  ${head}\n  </head>`)
    .replace("</body>", () => `  <script>${script}</script>\n  </body>`);
}
