/** Saves a file that was made in the page. Nothing goes over the network. */
export function download(fileName: string, content: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = fileName;
  link.click();
  // Browsers start reading the URL some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
