import { useRole } from "../access/user";
import { path, send } from "../api/http";
import type { Alert, SessionStatus } from "../api/sessions";
import { live } from "../live/LiveStore";
import { Action } from "../ui/Action";
import { dotted, timeOfDay } from "../ui/format";
import { Notice } from "../ui/Notice";
import { nameOf } from "./channels";

export const alertWords: Record<Alert["kind"], string> = {
  fatigue: "Fatigue",
  electrodeOff: "Electrode off",
  deviceSilent: "Device silent",
};

export function unacknowledged({ state, alerts = [] }: SessionStatus): Alert[] {
  return state === "open" ? alerts.filter((alert) => !alert.acknowledgedAt) : [];
}

interface Props {
  session: string;
  alerts: Alert[];
  /** What the button acknowledges, in words. */
  what: string;
}

export function Acknowledge({ session, alerts, what }: Props) {
  const run = async () => {
    for (const { id } of alerts) {
      live.take([await send("POST", path`api/sessions/${session}/alerts/${id}/acknowledge`)]);
    }
  };
  return useRole("clinician") ? (
    <Action class="compact" label={`Acknowledge: ${what}`} run={run}>
      Acknowledge
    </Action>
  ) : null;
}

/** Each alert that stands, in full. */
export function Alerts({ status }: { status: SessionStatus }) {
  return (
    <>
      {status.alerts?.map((alert) => {
        const channel = status.channels.find(({ device, name }) => device === alert.device && name === alert.channel);
        const what = dotted(alertWords[alert.kind], channel && nameOf(channel, status), timeOfDay(alert.raisedAt));
        const action = alert.acknowledgedAt ? (
          <span class="small">Acknowledged</span>
        ) : (
          <Acknowledge session={status.id} alerts={[alert]} what={what} />
        );
        return (
          <Notice key={alert.id} tone={alert.acknowledgedAt ? "plain" : "bad"} action={action}>
            <b>{what}</b> — {alert.message}
          </Notice>
        );
      })}
    </>
  );
}
