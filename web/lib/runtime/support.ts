import { BnnwError } from "../error.js";

export const supported = "Chrome or Edge 110, Firefox 115, Safari 16.4, Node 20, or anything later";

/** A module of one function with a local of type v128. */
const simdProbe = Uint8Array.from([
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11,
]);

function refuse(missing: string): never {
  throw new BnnwError(
    "unsupported-runtime",
    `bnnw needs ${missing}, which is missing or switched off here. It runs in ${supported}.`,
  );
}

/** `toSorted` is the newest part of the language that the package uses. */
export function checkJavaScript(): void {
  if (!Array.prototype.toSorted) refuse("the JavaScript of 2023");
}

export function checkWebAssembly(): void {
  if (typeof WebAssembly !== "object") refuse("WebAssembly");
  if (!WebAssembly.validate(simdProbe)) refuse("WebAssembly SIMD");
}
