import { useCallback, useEffect, useState } from "preact/hooks";
import { erasures, get, getAll, isGone, type Page, withQuery } from "./http";

export interface Query<T> {
  data?: T;
  error?: Error;
  /** Asks again. The last answer stays until the new one is here. */
  reload: () => void;
}

/** What `load` gives for a URL. It must be the same function on every render. */
export function useAnswer<T>(url: string | null, load: (url: string, signal: AbortSignal) => Promise<T>): Query<T> {
  const [answer, setAnswer] = useState<{ url: string; data?: T; error?: Error }>();
  const [asked, setAsked] = useState({});
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new `asked` is what makes it ask again.
  useEffect(() => {
    if (url === null) {
      return;
    }

    const stop = new AbortController();
    load(url, stop.signal).then(
      (data) => stop.signal.aborted || setAnswer({ url, data }),
      (error) =>
        stop.signal.aborted ||
        setAnswer((last) => ({ url, error, data: last?.url === url && !isGone(error) ? last.data : undefined })),
    );
    return () => stop.abort();
  }, [url, load, asked]);
  const reload = useCallback(() => setAsked({}), []);
  useEffect(() => {
    erasures.addEventListener("erased", reload);
    return () => erasures.removeEventListener("erased", reload);
  }, [reload]);
  return { ...(answer?.url === url ? answer : {}), reload };
}

/** One resource. A null URL asks for nothing. */
export const useQuery = <T>(url: string | null) => useAnswer<T>(url, get);

/** A whole list, for those that stay short, such as a ward's beds. */
export const useList = <T>(url: string | null) => useAnswer<T[]>(url, getAll);

/** Asks again at an interval, while the page is in view. `reload` must be the same function on every render. */
export function useReloadEvery(intervalMs: number, reload: () => void): void {
  useEffect(() => {
    const timer = setInterval(() => document.hidden || reload(), intervalMs);
    return () => clearInterval(timer);
  }, [intervalMs, reload]);
}

export interface Pages<T> extends Query<T[]> {
  /** Adds the next page; undefined after the last. */
  more?: () => Promise<void>;
}

/** A list that grows a page at a time. */
export function usePages<T>(url: string): Pages<T> {
  const first = useQuery<Page<T>>(url);
  const [grown, setGrown] = useState<{ from?: Page<T>; all: Page<T> }>();
  const shown = grown && grown.from === first.data ? grown.all : first.data;
  const more = async () => {
    const page = await get<Page<T>>(withQuery(url, { cursor: shown?.next }));
    setGrown({ from: first.data, all: { items: [...(shown?.items ?? []), ...page.items], next: page.next } });
  };
  return { ...first, data: shown?.items, more: shown?.next ? more : undefined };
}
