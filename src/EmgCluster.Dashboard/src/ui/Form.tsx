import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { messageOf } from "./Action";
import { Icon, type IconName } from "./Icon";
import { Notice } from "./Notice";

/** What was typed into a form. A field that was left empty is null. */
export class Entries extends FormData {
  text(name: string): string | null {
    return String(this.get(name) ?? "").trim() || null;
  }

  number(name: string): number | null {
    return this.text(name) === null ? null : Number(this.text(name));
  }
}

interface FormProps {
  /** The words on the button that submits. */
  action: string;
  /** It cannot be undone. */
  danger?: boolean;
  onSubmit: (form: Entries) => Promise<unknown>;
  onCancel?: () => void;
  children?: ComponentChildren;
}

/** A form that shows why the server refused it, and keeps what was typed. */
export function Form({ action, danger, onSubmit, onCancel, children }: FormProps) {
  const [state, setState] = useState<{ busy?: boolean; failure?: string }>({});
  const submit = async (form: HTMLFormElement) => {
    setState({ busy: true });
    try {
      await onSubmit(new Entries(form));
      setState({});
    } catch (failure) {
      setState({ failure: messageOf(failure) });
    }
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void (state.busy || submit(event.currentTarget));
      }}
    >
      {children}
      <div class="form-end stack">
        {state.failure && <Notice tone="bad">{state.failure}</Notice>}
        <div class="row">
          <button type="submit" class={`button ${danger ? "danger" : "primary"}`} aria-disabled={!!state.busy}>
            {state.busy ? "Working…" : action}
          </button>
          {onCancel && (
            <button type="button" class="button" onClick={onCancel}>
              Cancel
            </button>
          )}
        </div>
      </div>
    </form>
  );
}

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  /** Is given the function that closes the dialog, which puts the focus back where it was. */
  children: (close: () => void) => ComponentChildren;
}

export function Dialog({ title, wide, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={wide ? "wide" : undefined} aria-labelledby={heading} onClose={onClose}>
      <h2 id={heading}>{title}</h2>
      {children(() => dialog.current?.close())}
    </dialog>
  );
}

interface FormButtonProps extends Omit<FormProps, "onCancel"> {
  text: string;
  /** The dialog's heading. */
  title: string;
  /** A fuller name, where the same words stand on several buttons. */
  label?: string;
  icon?: IconName;
  class?: string;
}

/** A button that opens a form in a dialog, which closes once the server has agreed. */
export function FormButton({ text, title, label, icon, class: kind = "", onSubmit, ...form }: FormButtonProps) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" class={`button ${kind}`} aria-label={label} onClick={() => setOpen(true)}>
        {icon && <Icon name={icon} />}
        {text}
      </button>
      {open && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          {(close) => <Form {...form} onCancel={close} onSubmit={(entries) => onSubmit(entries).then(close)} />}
        </Dialog>
      )}
    </>
  );
}
