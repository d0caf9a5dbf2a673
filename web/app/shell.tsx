import type { FunctionComponent, VNode } from "preact";
import { useEffect, useErrorBoundary, useRef, useState } from "preact/hooks";
import { Analyse } from "./analyse/index.js";
import type { Port } from "./analyse/worker/client.js";
import { Button, Notice, useHash } from "./components/index.js";
import icon from "./icon.svg";
import { ThemeSwitch } from "./theme-switch.js";

/** On its own: a `then` on the import itself would not hear that the stylesheet failed to load. */
const loadLessons = () => import("./learn/index.js");

function LazyLearn(): VNode {
  const [loaded, setLoaded] = useState<{ Learn: FunctionComponent } | "failed">();
  const [crash, retry] = useErrorBoundary();
  useEffect(() => {
    loadLessons().then(setLoaded, () => setLoaded("failed"));
  }, []);

  if (loaded === "failed") {
    return (
      <Notice tone="error" title="The lessons could not be loaded">
        Check your connection, save any analysis you want to keep, and reload the page.
      </Notice>
    );
  }
  if (crash) {
    return (
      <Notice tone="error" title="This lesson stopped">
        <p>{String(crash)}</p>
        <Button onClick={retry}>Try again</Button>
      </Notice>
    );
  }
  return loaded ? <loaded.Learn /> : <p role="status">Loading the lessons…</p>;
}

/** What differs between the site and the single file. */
interface ShellProps {
  startWorker: () => Port;
  noticesUrl: string;
  Offline?: FunctionComponent<{ isBusy: () => boolean }>;
}

export function Shell({ startWorker, noticesUrl, Offline }: ShellProps): VNode {
  const learning = /^#\/learn($|[/?])/.test(useHash());
  const main = useRef<HTMLElement>(null);
  const analyse = useRef<HTMLDivElement>(null);
  useEffect(() => {
    document.title = `${learning ? "Learn" : "Analyse"} · bnnw`;
    window.scrollTo(0, 0);
  }, [learning]);

  return (
    <>
      <header class="masthead">
        <button type="button" class="button skip" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <div class="page masthead-row">
          <a class="brand" href="#/">
            <img src={icon} alt="" width={28} height={28} />
            bnnw
          </a>
          <nav aria-label="Main">
            <a href="#/" aria-current={learning ? undefined : "page"}>
              Analyse
            </a>
            <a href="#/learn" aria-current={learning ? "page" : undefined}>
              Learn
            </a>
          </nav>
          <ThemeSwitch />
        </div>
      </header>
      <main class="page" ref={main} tabIndex={-1}>
        {/* Hidden, not removed: a visit to a lesson must not lose the table or the result. */}
        <div hidden={learning} ref={analyse}>
          <Analyse startWorker={startWorker} />
        </div>
        {learning && <LazyLearn />}
      </main>
      <footer class="page footer">
        Balanced neural networks weighting, computed in this browser. Your data is never uploaded.{" "}
        <a href={noticesUrl} target="_blank" rel="noreferrer">
          Licences
        </a>
        {Offline && <Offline isBusy={() => Boolean(analyse.current?.querySelector("progress"))} />}
      </footer>
    </>
  );
}
