import { useEffect } from "preact/hooks";
import type { ChannelStatus } from "../api/sessions";
import { go, to } from "../app/routes";
import { activityOf, isCurrent } from "../live/activity";
import type { LiveSession } from "../live/LiveSession";
import { useLive } from "../live/useLive";
import { Count, ProgressBar, setText } from "../session/Count";
import { exercised, keyOf, leadOf } from "../session/channels";
import { fixed } from "../ui/format";
import { Icon } from "../ui/Icon";
import { useTitle } from "../ui/Page";
import { EffortBar } from "./EffortBar";

const mostBars = 4;

/** What the patient sees: large, with few words. */
export function FeedbackView({ session }: { session: LiveSession }) {
  const { status } = session;
  const lead = leadOf(status);
  const current = useLive(() => isCurrent(activityOf(session, lead)));
  const cue = useLive(() => cueFor(session, lead));
  useTitle("Patient view");
  useWholeScreen(to.bed(status.id));
  return (
    <div class={`feedback ${current ? "" : "stale"}`}>
      <div class="feedback-tools row">
        {document.fullscreenEnabled && (
          <button type="button" class="button" onClick={toggleFullScreen}>
            <Icon name="expand" />
            Full screen
          </button>
        )}
        <a class="button" href={to.bed(status.id)}>
          <Icon name="close" />
          Close
        </a>
      </div>
      <div class="efforts">
        {exercised(status)
          .slice(0, mostBars)
          .map((channel) => (
            <EffortBar key={keyOf(channel)} session={session} channel={channel} target={channel.targetAmplitude} />
          ))}
      </div>
      <div class="feedback-words">
        <h1 aria-live="polite">{cue}</h1>
        <HoldTimer session={session} channel={lead} />
        <div class="feedback-count stack">
          <Count status={status} lead={lead} />
          {status.progress && <ProgressBar progress={status.progress} />}
          <span class="muted">{setText(status)}</span>
        </div>
      </div>
    </div>
  );
}

function heldSeconds(session: LiveSession, channel: ChannelStatus | undefined): number {
  const trace = activityOf(session, channel) === "active" ? session.trace(channel) : undefined;
  return trace?.activeSince === undefined ? 0 : trace.seconds - trace.activeSince;
}

function cueFor(session: LiveSession, channel: ChannelStatus | undefined): string {
  const { progress, prescription } = session.status;
  const activity = activityOf(session, channel);
  if (!isCurrent(activity)) {
    return "Waiting for the signal";
  }

  if (activity === "resting") {
    if (progress?.outcome === "met") {
      return "All done";
    }

    return prescription && progress?.repetition === prescription.repetitions ? "Rest" : "Ready";
  }

  const held = heldSeconds(session, channel);
  const peak = session.trace(channel)?.peak ?? 0;
  if (peak < (channel?.targetAmplitude ?? 0)) {
    return "Push to the line";
  }

  return channel?.holdSeconds && held >= channel.holdSeconds ? "Now relax" : "Hold";
}

function HoldTimer({ session, channel }: { session: LiveSession; channel: ChannelStatus | undefined }) {
  const held = useLive(() => Math.floor(10 * heldSeconds(session, channel)) / 10);
  const goal = channel?.holdSeconds;
  const share = goal ? Math.min(1, held / goal) : 0;
  return (
    <div class={`hold ${share === 1 ? "good" : "accent"}`} role="timer" aria-label="Hold">
      <svg viewBox="0 0 40 40" aria-hidden="true">
        <circle cx="20" cy="20" r="18" />
        <circle
          cx="20"
          cy="20"
          r="18"
          class="held"
          pathLength="1"
          stroke-dasharray={share < 1 ? `${share} 2` : "none"}
        />
      </svg>
      <b>{fixed(held, 1)}</b>
      <span class="muted">{goal ? `of ${goal} s` : "seconds"}</span>
    </div>
  );
}

function toggleFullScreen(): void {
  (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()).catch(
    () => {},
  );
}

/** Keeps the screen awake where the browser allows it, and leaves for `way` on Escape. */
function useWholeScreen(way: string): void {
  useEffect(() => {
    const leave = ({ key }: KeyboardEvent) => key === "Escape" && go(way);
    const awake = navigator.wakeLock?.request().catch(() => undefined);
    addEventListener("keydown", leave);
    return () => {
      removeEventListener("keydown", leave);
      void awake?.then((lock) => lock?.release());
      if (document.fullscreenElement) {
        toggleFullScreen();
      }
    };
  }, [way]);
}
