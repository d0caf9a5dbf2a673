import type { ComponentChildren, VNode } from "preact";

interface NoticeProps {
  tone?: "info" | "success" | "warning" | "error";
  title?: string;
  children: ComponentChildren;
}

export function Notice({ tone = "info", title, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "note"}>
      {title && <strong class="notice-title">{title}</strong>}
      {children}
    </div>
  );
}
