import { useRef } from "preact/hooks";
import type { ChannelStatus } from "../api/sessions";
import { activityOf, isCurrent } from "../live/activity";
import type { LiveSession } from "../live/LiveSession";
import { useLive, useNews } from "../live/useLive";
import { nameOf } from "../session/channels";
import { Icon } from "../ui/Icon";
import "./feedback.css";

/** How far up the bar the target line stands. The style sheet has the same figure. */
const targetShare = 0.65;

interface Props {
  session: LiveSession;
  channel: ChannelStatus;
  target: number | null;
}

/** A muscle's effort now. Without a target, the bar's top is the strongest effort that it has shown. */
export function EffortBar({ session, channel, target }: Props) {
  const fill = useRef<HTMLDivElement>(null);
  const strongest = useRef(0);
  const current = useLive(() => isCurrent(activityOf(session, channel)));
  const effort = () => (current && session.trace(channel)?.effort) || 0;
  const reached = useLive(() => !!target && effort() >= target);
  useNews(() => {
    strongest.current = Math.max(strongest.current, effort(), 5 * (session.trace(channel)?.threshold.max(1) ?? 0));
    const top = target ? target / targetShare : 1.1 * strongest.current;
    fill.current?.style.setProperty("scale", `1 ${Math.min(1, effort() / top || 0)}`);
  });
  return (
    <figure class={`effort ${reached ? "reached" : ""}`}>
      <div class="effort-track">
        <div class="effort-fill" ref={fill} />
        {!!target && (
          <div class="effort-target">
            <span>
              {reached && <Icon name="check" />}
              Target
            </span>
          </div>
        )}
      </div>
      <figcaption>{nameOf(channel, session.status)}</figcaption>
    </figure>
  );
}
