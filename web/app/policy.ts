/** With no connect-src, the browser itself refuses any attempt to send something. */
export const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; " +
  "style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";
