import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import type { Query } from "../api/useQuery";
import { Icon } from "./Icon";
import { Notice } from "./Notice";

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · EmgCluster`;
  }, [title]);
}

interface PageProps {
  title: string;
  /** Stands beside the title. */
  about?: ComponentChildren;
  back?: { href: string; text: string };
  actions?: ComponentChildren;
  /** It takes the whole width of the window. */
  wide?: boolean;
  children: ComponentChildren;
}

export function Page({ title, about, back, actions, wide, children }: PageProps) {
  useTitle(title);
  return (
    <div class={`page stack ${wide ? "wide" : ""}`}>
      <div class="page-head row spread">
        <div class="page-title row">
          {back && (
            <a class="button back" href={back.href} aria-label={back.text} title={back.text}>
              <Icon name="back" />
            </a>
          )}
          <h1>{title}</h1>
          {about && <div class="row muted">{about}</div>}
        </div>
        <div class="page-actions row">{actions}</div>
      </div>
      {children}
    </div>
  );
}

export function Card(props: { title: string; beside?: ComponentChildren; children: ComponentChildren }) {
  return (
    <section class="card stack">
      <div class="row spread">
        <h2>{props.title}</h2>
        {props.beside && <div class="row">{props.beside}</div>}
      </div>
      {props.children}
    </section>
  );
}

/** Says why there is nothing here, and what to do next. */
export function Empty({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="empty card">
      <Icon name="pulse" />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** Shows a query's answer once there is one, and until then that it is on its way or has failed. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ComponentChildren }) {
  const again = (
    <button type="button" class="button compact" onClick={query.reload}>
      Try again
    </button>
  );
  return (
    <>
      {query.error && (
        <Notice tone="bad" action={again}>
          {query.error.message}
        </Notice>
      )}
      {query.data !== undefined ? children(query.data) : !query.error && <p class="loading muted">Loading…</p>}
    </>
  );
}
