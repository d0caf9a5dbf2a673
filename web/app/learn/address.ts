export const overviewAddress = "#/learn";

export function lessonAddress(slug: string, query = ""): string {
  return `${overviewAddress}/${slug}${query && "?"}${query}`;
}

/** Read from the location itself, which is ahead of the event that announces a change. */
export function currentAddress(): { slug: string; query: string } {
  const [, slug = "", query = ""] = /^#\/learn\/?([^?]*?)\/?(?:\?(.*))?$/.exec(location.hash) ?? [];
  return { slug, query };
}
