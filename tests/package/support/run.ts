import { execFile } from "node:child_process";
import { delimiter } from "node:path";

/** What npm and Vitest tell their children about this checkout, which a user's shell lacks. */
const inherited =
  /^(npm_(command|lifecycle_|package_|config_local_prefix)|INIT_CWD|NODE_(ENV|PATH)|VITEST|TEST$|FORCE_COLOR|GIT_(DIR|INDEX_FILE|WORK_TREE))/;

export const userEnvironment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  NO_COLOR: "1",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

/** Runs a program as a user would. It must end by itself, with status 0. */
export function run(cwd: string, program: string, args: string[], env = {}) {
  const options = { cwd, env: { ...userEnvironment, ...env }, maxBuffer: 2 ** 28, timeout: 1.2e6 };
  return new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (error) reject(Object.assign(new Error(error.message + stdout), { status: error.code }));
      else resolve({ stdout, stderr });
    });
  });
}
