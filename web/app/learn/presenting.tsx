import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Button, replaceHash } from "../components/index.js";
import { ThemeSwitch } from "../theme-switch.js";
import { currentAddress, lessonAddress } from "./address.js";

type Turn = (by: number) => void;

/** What a presenter's remote control sends. */
const TURNS: Record<string, number> = { PageDown: 1, PageUp: -1 };

function present(wanted: boolean): void {
  const { slug, query } = currentAddress();
  replaceHash(lessonAddress(slug, query, wanted));
  window.scrollTo(0, 0);
}

export function usePresenterKeys(turn: Turn): void {
  const latest = useRef(turn);
  latest.current = turn;
  useEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      if (!currentAddress().presenting || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "Escape") present(false);
      if (!Object.hasOwn(TURNS, event.key)) return;
      event.preventDefault();
      latest.current(TURNS[event.key]);
    };
    window.addEventListener("keydown", listen);
    return () => window.removeEventListener("keydown", listen);
  }, []);
}

/** While presenting it has the theme's switch beside it, since the masthead is hidden. */
export function PresentButton({ presenting }: { presenting: boolean }): VNode {
  return (
    <div class="row">
      {presenting && <ThemeSwitch />}
      <Button small onClick={() => present(!presenting)}>
        {presenting ? "Exit" : "Present"}
      </Button>
    </div>
  );
}
