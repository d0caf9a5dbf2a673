import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus, machine, totalmem, type } from "node:os";

export const cores = 2;

/**
 * A field of Linux's status file for a process.
 * @param {number} pid
 * @param {string} field
 */
function statusField(pid, field) {
  const file = `/proc/${pid}/status`;
  if (!existsSync(file)) return undefined;
  return new RegExp(`^${field}:\\s*(\\S+)`, "m").exec(readFileSync(file, "utf8"))?.[1];
}

/**
 * The most that a running process has had resident, in bytes. NaN outside Linux.
 * @param {number} pid
 */
export function peakMemory(pid) {
  return 1024 * Number(statusField(pid, "VmHWM"));
}

/** Keeps this process and all that it starts on two cores, and says whether that holds. */
export function pinToCores() {
  if (availableParallelism() <= cores) return true;
  const allowed = (statusField(process.pid, "Cpus_allowed_list") ?? "")
    .split(",")
    .flatMap((range) => {
      const [first, last = first] = range.split("-").map(Number);
      return Array.from({ length: last - first + 1 }, (_, step) => first + step);
    });
  const args = ["--all-tasks", "--cpu-list", "--pid", allowed.slice(0, cores).join()];
  return spawnSync("taskset", [...args, `${process.pid}`]).status === 0;
}

/** @param {boolean} pinned */
export function describeHardware(pinned) {
  const count = `${availableParallelism()} cores${pinned ? "" : ", of which any 2 may be in use"}`;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus()[0]?.model.trim()}, ${count}, ${memory}, ${type()} ${machine()}`;
}

/** @param {string} program */
export function versionOf(program) {
  const { stdout } = spawnSync(program, ["--version"], { encoding: "utf8" });
  return /\d+(\.\d+)+/.exec(stdout ?? "")?.[0] ?? "of unknown version";
}
