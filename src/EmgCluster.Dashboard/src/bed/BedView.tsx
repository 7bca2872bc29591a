import { useState } from "preact/hooks";
import { useRole } from "../access/user";
import { useDirectory } from "../api/directory";
import { path, send } from "../api/http";
import type { SessionStatus } from "../api/sessions";
import { go, to } from "../app/routes";
import { ActivityBadge, activityOf } from "../live/activity";
import type { LiveSession } from "../live/LiveSession";
import { live } from "../live/LiveStore";
import { useLive } from "../live/useLive";
import { PlanDialog } from "../plan/PlanDialog";
import { Alerts } from "../session/Alerts";
import { exercised, inUse, isReportOf, keyOf, leadOf } from "../session/channels";
import { Findings } from "../session/Findings";
import { NoSignalYet } from "../session/NoSignalYet";
import { Notes } from "../session/Notes";
import { Summary } from "../session/Summary";
import { FormButton } from "../ui/Form";
import { timeOfDay } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { Page } from "../ui/Page";
import { LiveSignal } from "./LiveSignal";
import { MuscleTable } from "./MuscleTable";
import { useGrowingReport } from "./useGrowingReport";

export function BedView({ session }: { session: LiveSession }) {
  const { status } = session;
  const [chosen, setChosen] = useState<string>();
  const [editing, setEditing] = useState(false);
  const channel = inUse(status).find((other) => keyOf(other) === chosen) ?? leadOf(status);
  const activity = useLive(() => activityOf(session, channel));
  const found = useGrowingReport(status)?.channels.findLast((reported) => channel && isReportOf(channel, reported));
  const mayAct = useRole("clinician");
  return (
    <Page
      title={useDirectory().placeOf(status)}
      back={{ href: to.ward(), text: "Back to the ward" }}
      about={
        <>
          {status.person && <a href={to.person(status.person)}>{status.person}</a>}
          <span>since {timeOfDay(status.openedAt)}</span>
          <ActivityBadge activity={activity} />
        </>
      }
      actions={
        <>
          <a class="button" href={to.feedback(status.id)}>
            <Icon name="expand" />
            Patient view
          </a>
          {mayAct && <Controls status={status} onEdit={() => setEditing(true)} />}
        </>
      }
    >
      <Alerts status={status} />
      {mayAct && <NextStep status={status} />}
      {channel ? (
        <>
          <Summary status={status} />
          <LiveSignal key={keyOf(channel)} session={session} channel={channel} found={found} />
          <div class="card">
            <MuscleTable status={status} chosen={channel} onChoose={(other) => setChosen(keyOf(other))} />
          </div>
          {found && <Findings channel={found} latest={40} />}
        </>
      ) : (
        <NoSignalYet status={status} />
      )}
      <Notes session={status.id} />
      {editing && <PlanDialog session={status} onClose={() => setEditing(false)} onSaved={() => {}} />}
    </Page>
  );
}

function Controls({ status: { id, person }, onEdit }: { status: SessionStatus; onEdit: () => void }) {
  const end = async () => {
    live.take([await send("POST", path`api/sessions/${id}/end`)]);
    go(to.review(id));
  };
  return (
    <>
      <a class="button" href={to.calibration(id)}>
        <Icon name="target" />
        Calibrate
      </a>
      <button type="button" class="button" onClick={onEdit}>
        {person ? "Edit session" : "Assign to a person"}
      </button>
      <FormButton text="End session" title="End this session?" action="End session" icon="stop" onSubmit={end}>
        <p>Counting stops, and the report becomes final. You can still add notes.</p>
      </FormButton>
    </>
  );
}

/** What stands between this session and a score. */
function NextStep({ status }: { status: SessionStatus }) {
  const [starting, setStarting] = useState(false);
  const name = useDirectory().placeOf(status);
  const link = (text: string) => (
    <a class="button primary compact" href={to.calibration(status.id)}>
      {text}
    </a>
  );
  if (status.calibration) {
    return (
      <Notice tone="warn" action={link("Go to the calibration")}>
        A calibration is open. Finish or cancel it before the exercise.
      </Notice>
    );
  }

  if (status.automatic || starting) {
    const start = (
      <button type="button" class="button primary compact" onClick={() => setStarting(true)}>
        Start a new session
      </button>
    );
    return (
      <>
        <Notice tone="accent" action={start}>
          This session began by itself when the device came on. Assign it to keep what it has counted, or start afresh.
        </Notice>
        {starting && (
          <PlanDialog
            place={{ ...status, name }}
            onClose={() => setStarting(false)}
            onSaved={({ id }) => go(to.bed(id))}
          />
        )}
      </>
    );
  }

  const needsMvc = status.prescription?.mvcPercent && exercised(status).some(({ mvc }) => !mvc);
  return needsMvc ? (
    <Notice tone="accent" action={link("Calibrate now")}>
      The target is a share of this person's strongest effort (MVC), which has not been measured yet.
    </Notice>
  ) : null;
}
