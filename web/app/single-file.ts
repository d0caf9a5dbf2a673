// The page as one file. Its script is also its worker's, so that the module is in it only once.
import "./styles/index.css";

/** The licences' text, which the build fills in. */
declare const NOTICES: string;

const urlOf = (text: string, type: string): string =>
  URL.createObjectURL(new Blob([text], { type: `${type}; charset=utf-8` }));

async function showPage(source: string): Promise<void> {
  const [{ h, render }, { Shell }] = await Promise.all([import("preact"), import("./shell.js")]);
  const script = urlOf(source, "text/javascript");
  const parts = { startWorker: () => new Worker(script), noticesUrl: urlOf(NOTICES, "text/plain") };
  const root = document.getElementById("app");
  if (root) render(h(Shell, parts), root);
}

if (typeof document === "undefined") import("./analyse/worker/main.js");
else showPage(document.currentScript?.textContent ?? "");
