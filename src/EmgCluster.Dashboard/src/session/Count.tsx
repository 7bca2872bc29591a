import type { ChannelStatus, Progress, SessionStatus } from "../api/sessions";
import { unknown } from "../ui/format";

/** The session's one headline figure. Under a prescription only good repetitions make it, and never a guess. */
export function Count({ status: { progress }, lead }: { status: SessionStatus; lead: ChannelStatus | undefined }) {
  const [figure, words] = progress ? against(progress) : free(lead?.repetitions ?? lead?.contractionCount ?? 0);
  return (
    <span class="count">
      <b>{figure ?? unknown}</b> <span>{words}</span>
    </span>
  );
}

const free = (count: number) => [count, count === 1 ? "contraction" : "contractions"] as const;

function against({ good, done, prescribed }: Progress) {
  if (typeof good === "number") {
    return [good, good > prescribed ? `good, ${prescribed} asked` : `of ${prescribed} good`] as const;
  }

  return [done, typeof done === "number" ? "done, unscored" : "unscored"] as const;
}

/** Good repetitions are solid, and those that fell short are hatched. */
export function ProgressBar({ progress: { good, done, prescribed } }: { progress: Progress }) {
  const width = (count: number | null) => ({ width: `${Math.min(100, (100 * (count ?? 0)) / prescribed)}%` });
  return (
    <span class="progress" aria-hidden="true">
      <i class="tried" style={width(done)} />
      <i class="achieved" style={width(good)} />
    </span>
  );
}

export function setText({ progress, prescription }: SessionStatus): string | undefined {
  const within = prescription && progress?.set && (progress.done ?? 0) <= progress.prescribed;
  return within ? `Set ${progress.set} of ${prescription.sets}` : undefined;
}
