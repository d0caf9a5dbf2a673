import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

type Theme = "light" | "dark";

/** Follows the system until pressed: a projector often wants the other theme. Stores nothing. */
export function ThemeSwitch(): VNode {
  const [theme, setTheme] = useState<Theme>();
  useLayoutEffect(() => {
    if (theme) document.documentElement.setAttribute("data-theme", theme);
  }, [theme]);

  const toggle = (): void => {
    const dark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    setTheme(dark ? "light" : "dark");
  };
  const label = "Switch between light and dark";
  return (
    <button type="button" class="button quiet" aria-label={label} title={label} onClick={toggle}>
      <svg viewBox="0 0 20 20" width="20" height="20" aria-hidden="true">
        <circle cx="10" cy="10" r="8" fill="none" stroke="currentColor" stroke-width="1.6" />
        <path d="M10 2a8 8 0 0 1 0 16z" fill="currentColor" />
      </svg>
    </button>
  );
}
