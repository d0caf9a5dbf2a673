import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";

interface StepProps {
  number: number;
  title: string;
  aside?: ComponentChildren;
  /** The step takes the focus, and comes into view, whenever this becomes a new value. */
  focusOn?: unknown;
  children: ComponentChildren;
}

/** Set in another's page, where a first result comes unasked and must not move the reader. */
export const Embedded = createContext(false);

export function Step({ number, title, aside, focusOn, children }: StepProps): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  const unasked = useRef(useContext(Embedded) && focusOn);
  useLayoutEffect(() => {
    if (!focusOn || focusOn === unasked.current) return;
    heading.current?.focus({ preventScroll: true });
    heading.current?.scrollIntoView();
  }, [focusOn]);

  return (
    <section class="card stack loose" aria-label={title}>
      <div class="row spread">
        <h2 class="step-title" ref={heading} tabIndex={-1}>
          <span class="step-number" aria-hidden="true">
            {number}
          </span>
          {title}
        </h2>
        {aside && <div class="hint aside">{aside}</div>}
      </div>
      {children}
    </section>
  );
}
