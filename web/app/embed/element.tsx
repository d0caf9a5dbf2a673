import { type FunctionComponent, render, type VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { messageOf } from "../analyse/model.js";
import { Notice } from "../components/index.js";
import { type Attributes, settingsOf } from "./attributes.js";

/** `styles.css` as a shadow tree needs it, which the build fills in. */
declare const STYLES: string;

export interface ElementProps {
  host: HTMLElement;
  attributes: Attributes;
  compact: boolean;
}

/** A deck of slides cannot see which control has the focus, and would turn on its keys. */
function keepKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  const isTyped = target.matches("input, select, textarea") && !/^(Page|Escape)/.test(event.key);
  if (isTyped || (target.matches("button, summary") && /^( |Enter)$/.test(event.key))) {
    event.stopPropagation();
  }
}

function Frame({
  View,
  ...props
}: ElementProps & { View: FunctionComponent<ElementProps> }): VNode {
  const [crash] = useErrorBoundary();
  return (
    <div
      class={`embedded${props.compact ? " compact" : ""}`}
      data-theme={props.host.getAttribute("theme") ?? "light"}
    >
      <p class="too-old" role="alert">
        This browser is too old. Use Chrome or Edge 123, Firefox 121, Safari 17.5 or later.
      </p>
      {crash ? (
        <Notice tone="error" title="This stopped">
          {messageOf(crash)}
        </Notice>
      ) : (
        <View {...props} />
      )}
    </div>
  );
}

export function defineElement(tag: string, View: FunctionComponent<ElementProps>): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);

  customElements.define(
    tag,
    class extends HTMLElement {
      readonly #tree = this.attachShadow({ mode: "open" });
      readonly #changes = new MutationObserver(() => this.#show());
      readonly #sight = new IntersectionObserver((entries) => {
        if (entries.some(({ isIntersecting }) => isIntersecting)) this.#start();
      });

      constructor() {
        super();
        this.#tree.adoptedStyleSheets = [sheet];
        this.#tree.addEventListener("keydown", (event) => keepKey(event as KeyboardEvent));
      }

      connectedCallback(): void {
        // It holds a place, or all the elements of a page would be in view at once.
        render(<div class="waiting" />, this.#tree);
        const watch = (): void => {
          if (this.isConnected) this.#sight.observe(this);
        };
        // The element's own table, and the script that defines its lesson, may be yet to come.
        if (document.readyState !== "loading") watch();
        else document.addEventListener("DOMContentLoaded", watch, { once: true });
      }

      disconnectedCallback(): void {
        this.#sight.disconnect();
        this.#changes.disconnect();
        render(null, this.#tree);
      }

      #start(): void {
        this.#sight.disconnect();
        this.#changes.observe(this, { attributes: true });
        this.#show();
      }

      #show(): void {
        render(
          <Frame
            View={View}
            host={this}
            attributes={settingsOf(this)}
            compact={this.hasAttribute("compact")}
          />,
          this.#tree,
        );
      }
    },
  );
}
