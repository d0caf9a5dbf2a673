import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = resolve(fileURLToPath(new URL("../..", import.meta.url)));

/** @param {...string} parts */
export const inRoot = (...parts) => resolve(root, ...parts);

/** @param {string} path */
export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** The folder with bnnw-core.js and bnnw-core.wasm. */
export const moduleFolder = resolve(process.env.BNNW_MODULE || inRoot("build/wasm"));

export const siteConfig = inRoot("web/app/vite.config.ts");
