import type { ComponentChildren, VNode } from "preact";

interface ButtonProps {
  kind?: "primary" | "plain" | "quiet";
  small?: boolean;
  disabled?: boolean;
  /** For assistive technology, where the visible text needs its context. */
  label?: string;
  onClick: () => void;
  children: ComponentChildren;
}

export function Button(props: ButtonProps): VNode {
  // aria-disabled keeps the keyboard's focus on a button that its own click disables.
  return (
    <button
      type="button"
      class={`button ${props.kind ?? "plain"}${props.small ? " small" : ""}`}
      aria-disabled={props.disabled}
      aria-label={props.label}
      onClick={() => props.disabled || props.onClick()}
    >
      {props.children}
    </button>
  );
}
