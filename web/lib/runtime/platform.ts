interface Builtins {
  "node:fs/promises": typeof import("node:fs/promises");
  "node:os": typeof import("node:os");
  "node:url": typeof import("node:url");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

const host = globalThis.process as (NodeJS.Process & { type?: string }) | undefined;

/** Electron's pages have a `process` too, but only web workers. */
export const isNode =
  typeof host?.versions?.node === "string" && host.type !== "renderer" && host.type !== "worker";

/** Loads one of Node's own modules, unseen by bundlers that build for a browser. */
export async function builtin<Name extends keyof Builtins>(name: Name): Promise<Builtins[Name]> {
  return (
    (host?.getBuiltinModule?.(name) as Builtins[Name] | undefined) ??
    import(/* webpackIgnore: true */ /* @vite-ignore */ name)
  );
}

/** In Node, a location may also be a path. */
export async function nodeUrl(location: string | URL): Promise<URL> {
  const isUrl = location instanceof URL || /^[a-z][a-z0-9+.-]+:/i.test(location);
  return isUrl ? new URL(location) : (await builtin("node:url")).pathToFileURL(location);
}

/** Lets timers, input and messages run, without the 4 ms that browsers add to `setTimeout`. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof globalThis.setImmediate === "function") {
      globalThis.setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
