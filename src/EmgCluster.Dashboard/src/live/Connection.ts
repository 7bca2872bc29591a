import { withQuery } from "../api/http";
import type { LiveUpdate, SessionStatus } from "../api/sessions";

/** The server sends something every second, so a longer silence means that the connection is dead. */
const silenceMs = 5000;
const retryMs = 1000;

export interface Listener {
  snapshot(sessions: SessionStatus[]): void;
  update(update: LiveUpdate): void;
  lost(): void;
}

export interface Wish {
  /** The session whose raw samples are wanted. */
  signal?: string;
  intervalMs?: number;
}

/** Follows /api/live, and connects again after any failure, until the returned function is called. */
export function connect(wish: Wish, listener: Listener): () => void {
  let source: EventSource;
  let timer: number;
  const close = () => {
    source.close();
    clearTimeout(timer);
  };
  const fail = () => {
    close();
    timer = setTimeout(open, retryMs);
    listener.lost();
  };
  const expectMore = (patienceMs: number) => {
    clearTimeout(timer);
    timer = setTimeout(fail, patienceMs);
  };
  const open = () => {
    source = new EventSource(withQuery("api/live", { ...wish }));
    source.addEventListener("error", fail);
    source.addEventListener("snapshot", ({ data }) => {
      expectMore(silenceMs);
      listener.snapshot(JSON.parse(data).sessions);
    });
    source.addEventListener("update", ({ data }) => {
      expectMore(silenceMs);
      listener.update(JSON.parse(data));
    });
    expectMore(3 * silenceMs);
  };
  open();
  return close;
}
