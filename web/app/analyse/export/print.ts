/** Not among the page's styles, since the page may be another's, in which an analysis is embedded. */
const IN_PLACE_OF_PAGE = `@media screen { .bnnw-printed { display: none } }
  @media print { body > :not(.bnnw-printed) { display: none !important } }`;

/**
 * Prints a report in place of the page. A frame would inherit the page's policy against inline
 * styles, so the report goes in a shadow tree, and its styles in a sheet made by script.
 */
export function printDocument(html: string): void {
  const between = (tag: string): string =>
    html.slice(html.indexOf(`<${tag}>`) + tag.length + 2, html.indexOf(`</${tag}>`));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(between("style"));
  document.querySelector(".bnnw-printed")?.remove();
  const host = document.body.appendChild(document.createElement("div"));
  host.className = "bnnw-printed";
  const tree = host.attachShadow({ mode: "open" });
  tree.adoptedStyleSheets = [sheet];
  tree.innerHTML = between("body");
  const pageSheet = new CSSStyleSheet();
  pageSheet.replaceSync(IN_PLACE_OF_PAGE);
  document.adoptedStyleSheets.push(pageSheet);
  const restore = (): void => {
    host.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => one !== pageSheet);
  };
  addEventListener("afterprint", restore, { once: true });
  print();
}
