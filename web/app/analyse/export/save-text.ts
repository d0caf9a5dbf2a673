import { download } from "../../components/index.js";

const TYPES: Record<string, string> = {
  csv: "text/csv",
  html: "text/html",
  json: "application/json",
  mjs: "text/javascript",
  sh: "application/x-sh",
};

export function saveText(fileName: string, text: string): void {
  const type = TYPES[fileName.slice(fileName.lastIndexOf(".") + 1)];
  download(fileName, new Blob([text], { type: `${type};charset=utf-8` }));
}
