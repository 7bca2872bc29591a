import { useEffect, useRef, useState } from "preact/hooks";
import { get, path } from "../api/http";
import type { Report } from "../api/reports";
import type { SessionStatus } from "../api/sessions";

/** An open session's report, read again after each new event. The longer it takes to read, the less often that is. */
export function useGrowingReport({ id, lastSequence }: SessionStatus): Report | undefined {
  const [report, setReport] = useState<Report>();
  const wanted = useRef(0);
  wanted.current = lastSequence;
  useEffect(() => {
    const stop = new AbortController();
    let [timer, have] = [0, -1];
    const check = async () => {
      const [sequence, started] = [wanted.current, performance.now()];
      if (sequence !== have) {
        try {
          setReport(await get<Report>(path`api/sessions/${id}/report`, stop.signal));
          have = sequence;
        } catch {
          // The page already says when the server is away, and the next turn tries again.
        }
      }

      const waitMs = Math.min(30_000, 1000 + 10 * (performance.now() - started));
      timer = stop.signal.aborted ? 0 : setTimeout(check, waitMs);
    };
    void check();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [id]);
  return report;
}
