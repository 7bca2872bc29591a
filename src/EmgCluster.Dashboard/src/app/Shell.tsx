import { useEffect, useMemo, useRef } from "preact/hooks";
import { NoWardNotice } from "../access/NoWardNotice";
import { Directory, DirectoryContext } from "../api/directory";
import { useAnswer } from "../api/useQuery";
import { live } from "../live/LiveStore";
import { TroubleNotice } from "../live/TroubleNotice";
import { useLive } from "../live/useLive";
import { ActionFailure } from "../ui/Action";
import { Notice } from "../ui/Notice";
import { useRoute } from "./routes";
import { TopBar } from "./TopBar";
import { View } from "./View";
import "./shell.css";

/** A patient aims with the bar, so it moves with every step of the envelope. */
const feedbackIntervalMs = 30;
const loadDirectory = (_: string, signal: AbortSignal) => Directory.load(signal);
const noDirectory = new Directory();

/** What every view has round it: the live connection, the directory and the top bar. */
export function Shell() {
  const route = useRoute();
  const { section, id, view } = route;
  const signal = section === "live" && !view ? id : undefined;
  const intervalMs = section === "live" && view ? feedbackIntervalMs : undefined;
  useEffect(() => live.follow({ signal, intervalMs }), [signal, intervalMs]);
  useEffect(() => () => live.stop(), []);

  // Others may have changed the beds, so they are read again with each section and after each outage.
  const lost = useLive(() => live.link === "lost");
  const refusal = useLive(() => live.refusal);
  const { data: loaded, reload } = useAnswer("directory", loadDirectory);
  const directory = loaded ?? noDirectory;
  // biome-ignore lint/correctness/useExhaustiveDependencies: see above.
  useEffect(reload, [section, lost]);
  const shared = useMemo(() => ({ directory, reload }), [directory, reload]);

  // A keyboard or screen reader goes on from the top of the new view.
  const main = useRef<HTMLElement>(null);
  const place = `${section}/${id}/${view}`;
  const first = useRef(place);
  useEffect(() => {
    if (place !== first.current) {
      first.current = "";
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  }, [place]);

  return (
    <DirectoryContext.Provider value={shared}>
      {view !== "feedback" && <TopBar section={section} />}
      <main ref={main} tabIndex={-1}>
        {lost && view !== "feedback" && (
          <div class="outage">
            <Notice tone="warn">
              <b>The connection to the server is lost.</b> What you see is not live. {refusal ?? "Trying again…"}
            </Notice>
          </div>
        )}
        {view !== "feedback" && <TroubleNotice />}
        <NoWardNotice directory={loaded} />
        <View key={place} route={route} />
        <ActionFailure />
      </main>
    </DirectoryContext.Provider>
  );
}
