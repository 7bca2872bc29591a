import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Notice } from "./Notice";

let showFailure: (message: string) => void = () => {};

export const messageOf = (failure: unknown) => (failure instanceof Error ? failure.message : String(failure));

interface Props {
  run: () => Promise<unknown>;
  class?: string;
  /** A fuller name, where the same words stand on several buttons. */
  label?: string;
  children: ComponentChildren;
}

/** A button that asks the server for something. It ignores presses until the answer is here, and shows a failure. */
export function Action({ run, class: kind = "", label, children }: Props) {
  const [busy, setBusy] = useState(false);
  const press = async () => {
    setBusy(true);
    showFailure("");
    await run().catch((failure) => showFailure(messageOf(failure)));
    setBusy(false);
  };
  return (
    <button
      type="button"
      class={`button ${kind}`}
      aria-label={label}
      aria-disabled={busy}
      onClick={busy ? undefined : press}
    >
      {children}
    </button>
  );
}

/** The page's one place for the failure of an action. */
export function ActionFailure() {
  const [message, setMessage] = useState("");
  useEffect(() => {
    const clear = () => setMessage("");
    showFailure = setMessage;
    addEventListener("hashchange", clear);
    return () => removeEventListener("hashchange", clear);
  }, []);
  const close = (
    <button type="button" class="button compact" onClick={() => setMessage("")}>
      Close
    </button>
  );
  return (
    <div class="toast">
      {message && (
        <Notice tone="bad" action={close}>
          {message}
        </Notice>
      )}
    </div>
  );
}
