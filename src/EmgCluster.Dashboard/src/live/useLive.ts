import { useEffect, useReducer, useRef } from "preact/hooks";
import { live } from "./LiveStore";

/** Calls the latest `draw` after each render and with each piece of news, without rendering anything. */
export function useNews(draw: () => void): void {
  const latest = useRef(draw);
  latest.current = draw;
  useEffect(draw);
  useEffect(() => live.subscribe(() => latest.current()), []);
}

/** A value read from the live store. The component renders again only when that value has changed. */
export function useLive<T>(read: () => T): T {
  const [, render] = useReducer((count: number, _: undefined) => count + 1, 0);
  const value = read();
  useNews(() => {
    if (!Object.is(read(), value)) {
      render(undefined);
    }
  });
  return value;
}
