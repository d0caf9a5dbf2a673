import { useLayoutEffect, useState } from "preact/hooks";

/** The address's fragment, with its `#`, kept current. */
export function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const update = (): void => setHash(location.hash);
    window.addEventListener("hashchange", update);
    return () => window.removeEventListener("hashchange", update);
  }, []);
  return hash;
}

/** Changes the fragment without adding to the browser's history. */
export function replaceHash(hash: string): void {
  location.replace(hash);
}
