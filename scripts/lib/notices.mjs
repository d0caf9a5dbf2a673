import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inRoot, readJson } from "./paths.mjs";
import { Failure } from "./process.mjs";

/**
 * The licences of the npm packages that these files belong to.
 * @param {string[]} files Paths from the project's root.
 */
export function licencesOf(files) {
  const folders = files.flatMap(
    (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version } = readJson(inRoot(folder, "package.json"));
      const licence = readdirSync(inRoot(folder)).find((file) => /^licen[cs]e/i.test(file));
      if (!licence) throw new Failure(`${name} is bundled, but has no licence file.`);
      const text = readFileSync(join(inRoot(folder), licence), "utf8").trim();
      return `\n## ${name} ${version}\n\n\`\`\`\n${text}\n\`\`\`\n`;
    })
    .join("");
}

/**
 * The folders of the npm packages that a source folder imports, build tools aside.
 * @param {string} folder
 */
export function packagesImportedIn(folder) {
  const { devDependencies } = readJson(inRoot("package.json"));
  const source = readdirSync(inRoot(folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.config)\.tsx?$/.test(file))
    .map((file) => readFileSync(inRoot(folder, file), "utf8"))
    .join("");
  return Object.keys(devDependencies)
    .filter((name) => new RegExp(`(from |import\\()"${name}["/]`).test(source))
    .map((name) => `node_modules/${name}`);
}
