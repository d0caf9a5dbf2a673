import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "../components/index.js";
import { type OfflineCopy, useOfflineCopy } from "./use-offline-copy.js";

const WORDS: Record<OfflineCopy, string> = {
  none: "",
  saving: "Saving this page for use offline…",
  ready: "This page now works offline.",
  outdated: "A newer release is ready. Save your work, then reload the page to use it.",
  failed: "This release could not be saved for use offline. The next visit will try again.",
};

interface InstallOffer extends Event {
  prompt(): Promise<unknown>;
}

/** Only Chromium's browsers make the offer. The others install from their own menus. */
function InstallButton(): VNode | null {
  const [offer, setOffer] = useState<InstallOffer>();
  useEffect(() => {
    window.addEventListener("beforeinstallprompt", (event) => {
      event.preventDefault();
      setOffer(event as InstallOffer);
    });
    window.addEventListener("appinstalled", () => setOffer(undefined));
  }, []);
  if (!offer) return null;
  return (
    <Button kind="quiet" small onClick={() => offer.prompt().finally(() => setOffer(undefined))}>
      Install as an app
    </Button>
  );
}

/** `isBusy` holds the download back while the page has better things to load. */
export function OfflineStatus({ isBusy }: { isBusy: () => boolean }): VNode {
  return (
    <div class="row">
      <span aria-live="polite">{WORDS[useOfflineCopy(isBusy)]}</span>
      <InstallButton />
      <a href="./bnnw.html" download>
        Download as one file
      </a>
    </div>
  );
}
