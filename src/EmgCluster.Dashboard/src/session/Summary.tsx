import type { ComponentChildren } from "preact";
import type { SessionStatus, Symmetry } from "../api/sessions";
import { duration, fixed } from "../ui/format";
import { OutcomeBadge } from "./badges";
import { Count, ProgressBar, setText } from "./Count";
import { leadOf, prescriptionText } from "./channels";

/** How a session stands against its prescription. */
export function Summary({ status }: { status: SessionStatus }) {
  const { progress, prescription, symmetry, channels } = status;
  const set = setText(status);
  return (
    <section class="card stack" aria-label="Progress">
      <div class="summary row spread">
        <div class="row">
          <Count status={status} lead={leadOf(status)} />
          {progress && <OutcomeBadge progress={progress} />}
        </div>
        <dl class="figures">
          {prescription && <Figure name="Prescription">{prescriptionText(prescription)}</Figure>}
          {set && status.state === "open" ? (
            <Figure name={set}>
              {progress?.repetition} of {prescription?.repetitions} done
            </Figure>
          ) : (
            progress && <Figure name="Done">{fixed(progress.done)}</Figure>
          )}
          <Figure name="Recorded">{duration(Math.max(0, ...channels.map(({ seconds }) => seconds)))}</Figure>
          {symmetry.map((pair) => (
            <Figure key={pair.muscle} name={symmetry.length > 1 ? `Symmetry, ${pair.muscle}` : "Left-right symmetry"}>
              <SymmetryFigure {...pair} />
            </Figure>
          ))}
        </dl>
      </div>
      {progress && <ProgressBar progress={progress} />}
      {progress?.reason && <p class="muted small">{progress.reason}</p>}
    </section>
  );
}

function Figure({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function SymmetryFigure({ percent, weaker, reason }: Symmetry) {
  return (
    <span title={reason ?? undefined}>
      {fixed(percent, 0, "%")} {weaker && <span class="muted small">{weaker} weaker</span>}
    </span>
  );
}
