/** With no connect-src, the browser itself refuses any attempt to send something. */
export const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; " +
  "style-src 'self'; img-src 'self' blob:; manifest-src 'self'; base-uri 'none'; form-action 'none'";

/** The single file holds one script and one stylesheet, which these hashes name. */
export const singleFilePolicy = (script: string, style: string): string =>
  `default-src 'none'; script-src '${script}' 'wasm-unsafe-eval'; worker-src blob:; ` +
  `style-src '${style}'; img-src blob: data:; base-uri 'none'; form-action 'none'`;

/** The service worker alone fetches: the page's own files. It never sees a table. */
export const SERVICE_WORKER_POLICY = "default-src 'none'; connect-src 'self'";
