import { type Device, type Person, useDirectory } from "../api/directory";
import { path } from "../api/http";
import type { Plan, SessionStatus } from "../api/sessions";
import { useList, useQuery } from "../api/useQuery";
import { Dialog } from "../ui/Form";
import { Loaded } from "../ui/Page";
import { PlanForm } from "./PlanForm";
import { usualPrescription } from "./PrescriptionFields";

interface Props {
  /** Where to start a session. */
  place?: Pick<Plan, "ward" | "bed" | "devices"> & { name: string };
  /** The session to assign or change. */
  session?: SessionStatus;
  onSaved: (status: SessionStatus) => void;
  onClose: () => void;
}

/** Starts a session, or changes one: who, where, which muscles, and the prescription. */
export function PlanDialog({ place, session, onSaved, onClose }: Props) {
  const directory = useDirectory();
  const stored = useQuery<Plan>(session ? path`api/sessions/${session.id}/plan` : null);
  const devices = useList<Device>("api/devices");
  const people = useList<Person>("api/people");
  const blank: Plan | undefined = place && {
    ward: place.ward,
    bed: place.bed,
    person: null,
    devices: place.devices,
    channels: [],
    prescription: usualPrescription,
  };
  const action = !session ? "Start session" : session.person ? "Save" : "Assign";
  const title = session
    ? `${session.person ? "Edit" : "Assign"} the session: ${directory.placeOf(session)}`
    : `Start a session: ${place?.name}`;
  const all = [stored, devices, people];
  const plan = blank ?? stored.data;
  const query = {
    data: plan && devices.data && people.data && { plan, devices: devices.data, people: people.data },
    error: all.find(({ error }) => error)?.error,
    reload: () => all.map(({ reload }) => reload()),
  };
  return (
    <Dialog wide title={title} onClose={onClose}>
      {(close) => (
        <Loaded query={query}>
          {(loaded) => (
            <PlanForm
              {...loaded}
              session={session}
              action={action}
              onCancel={close}
              onSaved={(status) => {
                close();
                onSaved(status);
              }}
            />
          )}
        </Loaded>
      )}
    </Dialog>
  );
}
