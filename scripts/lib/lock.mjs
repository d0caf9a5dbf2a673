import { mkdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** @param {string} lock */
function isAbandoned(lock) {
  try {
    process.kill(Number(readlinkSync(lock)), 0);
    return false;
  } catch (error) {
    return Object(error).code === "ESRCH";
  }
}

/**
 * Lets one process at a time work in a build folder. The lock is a link that names its holder,
 * since a link is made in one step.
 * @template Value
 * @param {string} folder
 * @param {() => Promise<Value>} work
 * @returns {Promise<Value>}
 */
export async function withLock(folder, work) {
  const lock = `${folder}.lock`;
  mkdirSync(dirname(lock), { recursive: true });
  for (let tries = 0; ; tries++) {
    try {
      symlinkSync(String(process.pid), lock);
      break;
    } catch (error) {
      if (Object(error).code !== "EEXIST") throw error;
    }
    if (isAbandoned(lock)) rmSync(lock, { force: true });
    else if (tries === 0) console.error(`Waiting for another build to finish (${lock}).`);
    await sleep(200);
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}
