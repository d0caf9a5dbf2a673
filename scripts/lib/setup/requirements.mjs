// What each job needs, how to tell that it is there, and its name in each source of packages.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findProgram, Skipped } from "../process.mjs";

/**
 * @typedef {object} Requirement
 * @property {string} name
 * @property {() => unknown} isPresent
 * @property {string} [debian]
 * @property {string} [conda] Its name in environment.yml.
 * @property {string} [brew]
 * @property {boolean} [movable] Debian's package works when it is unpacked in another folder.
 * @property {boolean} [optional] If nothing supplies it, CMake downloads it or the job does without.
 */

/**
 * What a program prints, or nothing if it is missing or fails.
 * @param {string | undefined} program
 * @param {...string} args
 */
function outputOf(program, ...args) {
  if (!program) return "";
  const { status, stdout } = spawnSync(program, args, { encoding: "utf8", input: "" });
  return status === 0 ? stdout : "";
}

/** @param {string | undefined} program */
export const versionOf = (program) => outputOf(program, "--version").match(/\d+(\.\d+)+/)?.[0];

/**
 * @param {string | undefined} version
 * @param {string} oldest
 */
export const isAtLeast = (version, oldest) =>
  version !== undefined && version.localeCompare(oldest, "en", { numeric: true }) >= 0;

/**
 * The major version of a compiler, as Clang or else as GCC.
 * @param {string} compiler A command, which may have arguments.
 */
export function compilerVersion(compiler) {
  const [program, ...args] = compiler.trim().split(/\s+/);
  const macros = outputOf(program, ...args, "-dM", "-E", "-x", "c++", "-");
  const [clang, gcc] = ["__clang_major__", "__GNUC__"].map((name) =>
    Number(macros.match(`${name} (\\d+)`)?.[1]),
  );
  return { clang, gcc };
}

/** Judges the compiler that CMake would take. */
function hasCompiler() {
  const { clang, gcc } = compilerVersion(process.env.CXX || (findProgram("c++") ? "c++" : "g++"));
  return clang ? clang >= 14 : gcc >= 12;
}

/**
 * Looks for one of these headers in the folders where CMake does.
 * @param {...string} paths
 */
function hasHeader(...paths) {
  const { CMAKE_PREFIX_PATH: given = "", CONDA_PREFIX: conda } = process.env;
  return [...given.split(delimiter), conda, "/usr/local", "/opt/homebrew", "/usr"].some(
    (prefix) => prefix && paths.some((path) => existsSync(join(prefix, "include", path))),
  );
}

export const findChromium = () =>
  process.env.BNNW_CHROMIUM || findProgram("chromium", "chromium-browser", "google-chrome");

/** The same engine without the browser's own interface, which costs a second for each new window. */
export const findHeadlessChromium = () =>
  process.env.BNNW_CHROMIUM || findProgram("chromium-headless-shell") || findChromium();

export const findFirefox = () => process.env.BNNW_FIREFOX || findProgram("firefox-esr", "firefox");

/** The version of clang-format and clang-tidy. Others break lines, and find faults, of their own. */
export const styleVersion = 14;

/** @param {"clang-format" | "clang-tidy"} name */
const findStyleTool = (name) => findProgram(`${name}-${styleVersion}`, name);

/** @param {"clang-format" | "clang-tidy"} name */
export function styleTool(name) {
  const path = findStyleTool(name);
  if (path && versionOf(path)?.startsWith(`${styleVersion}.`)) return path;
  throw new Skipped(`The C++ style is that of ${name} ${styleVersion}, which is not installed.`);
}

/**
 * A program with one name everywhere, unless `differences` says otherwise.
 * @param {string} name
 * @param {Partial<Requirement>} [differences]
 * @returns {Requirement}
 */
const program = (name, differences) => ({
  name,
  isPresent: () => findProgram(name),
  debian: name,
  conda: name,
  brew: name,
  ...differences,
});

/** @type {Requirement[]} */
const common = [
  program("cmake", {
    name: "CMake 3.21 or later",
    isPresent: () => isAtLeast(versionOf("cmake"), "3.21"),
    movable: true,
  }),
  program("ninja", {
    name: "Ninja or Make",
    isPresent: () => findProgram("ninja", "make"),
    debian: "ninja-build",
    movable: true,
  }),
  {
    name: "Eigen",
    isPresent: () => hasHeader("eigen3/Eigen/Core"),
    debian: "libeigen3-dev",
    conda: "eigen",
    movable: true,
    optional: true,
  },
  {
    name: "tiny-dnn",
    isPresent: () => hasHeader("tiny_dnn/network.h"),
    debian: "tiny-dnn",
    movable: true,
    optional: true,
  },
];

/** conda-forge has no Emscripten there, and asking for it would fail the other tools too. */
const isArmLinux = process.platform === "linux" && process.arch === "arm64";

const emscripten = program("emscripten", {
  name: "Emscripten 3.1.6 or later",
  isPresent: () => findProgram("emcmake") && isAtLeast(versionOf("emcc"), "3.1.6"),
  conda: isArmLinux ? undefined : "emscripten",
  movable: true,
});

/** conda-forge's Emscripten 4 comes with a Binaryen that lacks the flags which it passes. */
function hasBinaryen() {
  const version = versionOf("emcc");
  if (!isAtLeast(version, "4")) return version;
  const optimiser = join(outputOf("em-config", "BINARYEN_ROOT").trim(), "bin/wasm-opt");
  return outputOf(optimiser, "--help").includes("--enable-bulk-memory-opt");
}

const binaryen = { name: "Binaryen", isPresent: hasBinaryen, conda: "binaryen", optional: true };

/** @param {"clang-format" | "clang-tidy"} name */
const styleRequirement = (name) => ({
  name,
  isPresent: () => findStyleTool(name),
  debian: name,
  optional: true,
});

/** @satisfies {Record<string, Requirement[]>} */
export const requirements = {
  wasm: process.env.BNNW_MODULE ? [] : [...common, emscripten, binaryen],
  native: [
    ...common,
    { name: "GCC 12 or Clang 14", isPresent: hasCompiler, debian: "g++", conda: "cxx-compiler" },
    {
      name: "Catch2",
      isPresent: () => hasHeader("catch2/catch.hpp", "catch2/catch_all.hpp"),
      debian: "catch2",
      conda: "catch2",
      movable: true,
      optional: true,
    },
  ],
  format: [{ ...styleRequirement("clang-format"), conda: `clang-format-${styleVersion}` }],
  // conda-forge's cannot share an environment with Emscripten's Clang.
  tidy: [styleRequirement("clang-tidy")],
  chromium: [{ name: "Chromium", isPresent: findChromium, debian: "chromium" }],
  headlessChromium: [
    { name: "Chromium", isPresent: findHeadlessChromium, debian: "chromium-headless-shell" },
  ],
  firefox: [{ name: "Firefox", isPresent: findFirefox, debian: "firefox-esr" }],
  ccache: [program("ccache")],
  git: [program("git")],
  ninja: [program("ninja", { debian: "ninja-build", movable: true })],
  python: [
    {
      name: "Python's venv",
      isPresent: () => spawnSync("python3", ["-c", "import ensurepip"]).status === 0,
      debian: "python3-venv",
      brew: "python",
    },
  ],
};
