import type { ComponentChildren } from "preact";
import type { Tone } from "./Badge";
import { Icon } from "./Icon";

interface Props {
  tone: Tone;
  children: ComponentChildren;
  /** A button that deals with it. */
  action?: ComponentChildren;
}

export function Notice({ tone, children, action }: Props) {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {tone !== "accent" && <Icon name={tone === "good" ? "check" : "warning"} />}
      <div>{children}</div>
      {action}
    </div>
  );
}
