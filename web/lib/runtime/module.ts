/// <reference path="./embedded.d.ts" />
import { BnnwError } from "../error.js";
import { isOutOfMemory, noMemoryToStart, reasonOf } from "./failure.js";
import { builtin, isNode, nodeUrl } from "./platform.js";
import { checkWebAssembly, supported } from "./support.js";

async function embeddedBytes(): Promise<BufferSource> {
  const halves = await Promise.all([import("virtual:bnnw/wasm-1"), import("virtual:bnnw/wasm-2")]);
  const packed = halves.map((half) => half.default).join("");
  // Node has the web's streams too, but takes several times as long to load them as to unpack.
  if (isNode) {
    return (await builtin("node:zlib")).gunzipSync(globalThis.Buffer.from(packed, "base64"));
  }
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(unpacked).arrayBuffer();
}

async function bytesAt(location: string | URL): Promise<BufferSource> {
  const url = isNode ? await nodeUrl(location) : location;
  if (isNode && (url as URL).protocol === "file:") {
    return (await builtin("node:fs/promises")).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.arrayBuffer();
}

/** Compiles the copy inside the package, or the one at `location`. */
export async function compileModule(location?: string | URL): Promise<WebAssembly.Module> {
  checkWebAssembly();
  try {
    return await WebAssembly.compile(await (location ? bytesAt(location) : embeddedBytes()));
  } catch (cause) {
    if (isOutOfMemory(cause)) throw noMemoryToStart(cause);
    const reason = reasonOf(cause);
    let remedy = `Check the connection. bnnw runs in ${supported}.`;
    if (/content.security.policy|\bCSP\b/i.test(reason)) {
      remedy = "Add 'wasm-unsafe-eval' to script-src in the page's Content-Security-Policy.";
    } else if (location) {
      remedy = `Check that wasmUrl ("${location}") leads to this version's bnnw.wasm.`;
    }
    throw new BnnwError(
      "unsupported-runtime",
      `The WebAssembly module could not be loaded (${reason}). ${remedy}`,
      { cause },
    );
  }
}
