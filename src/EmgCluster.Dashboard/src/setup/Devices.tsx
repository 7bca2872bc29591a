import { useState } from "preact/hooks";
import { useRole, useUser } from "../access/user";
import { byName, type Device, defaultWard, useDirectory } from "../api/directory";
import { path, send } from "../api/http";
import { useReloadEvery } from "../api/useQuery";
import { to } from "../app/routes";
import { AddDevice } from "../pairing/AddDevice";
import { Choice } from "../ui/Field";
import { FormButton } from "../ui/Form";
import { dateTime, dotted, duration, plural, unknown } from "../ui/format";
import { Card } from "../ui/Page";
import { Table } from "../ui/Table";

const refreshMs = 5000;

/** The server stores a contact up to five seconds late, so only a longer silence is one. */
const inContactSeconds = 10;

/** A frame that is younger than this is live. */
const liveSeconds = 2;

interface DevicesProps {
  devices: Device[];
  onChanged: () => void;
  /** Asks for the devices again. It must be the same function on every render. */
  reload: () => void;
}

export function Devices({ devices, onChanged, reload }: DevicesProps) {
  useReloadEvery(refreshMs, reload);
  const directory = useDirectory();
  const mayAct = useRole("clinician");
  const { wards } = useUser();
  return (
    <Card title="Devices" beside={mayAct && <AddDevice onChanged={onChanged} />}>
      {devices.length === 0 ? (
        <p class="muted">No device has been heard yet. Switch one on and start its gateway, and it shows here.</p>
      ) : (
        <Table
          label="Devices"
          rows={devices.toSorted((a, b) => byName(a.id, b.id))}
          keyOf={({ id }) => id}
          columns={[
            { head: "Device", cell: ({ id }) => id },
            {
              head: "Place",
              cell: ({ placed, ward, bed }) =>
                placed ? (
                  dotted(directory.wardName(ward), directory.bedName(ward, bed))
                ) : (
                  <span class="muted">None yet</span>
                ),
            },
            {
              head: "Signal",
              cell: ({ channels }) =>
                channels.length > 0 ? plural(channels.length, "channel") : <span class="muted">Not heard yet</span>,
            },
            { head: "Last contact", cell: (device) => <LastContact device={device} /> },
            { head: "Backlog", cell: (device) => <Backlog device={device} /> },
            {
              head: "Session",
              cell: ({ session }) =>
                session ? <a href={to.bed(session)}>Under way</a> : <span class="muted">None</span>,
            },
            mayAct && {
              head: "Change",
              kind: "buttons",
              cell: (device) => <Place key={`${device.ward}/${device.bed}`} device={device} onChanged={onChanged} />,
            },
          ]}
        />
      )}
      {mayAct && wards?.includes(defaultWard) === false && (
        <p class="muted small">
          A device that has streamed before it was placed is not in your wards, and does not show here. An admin or a
          clinician of all wards can place it.
        </p>
      )}
    </Card>
  );
}

function LastContact({ device: { lastContactAt, silentSeconds } }: { device: Device }) {
  if (lastContactAt === null || silentSeconds === null) {
    return <span class="muted">{unknown}</span>;
  }

  const recent = silentSeconds < inContactSeconds ? "Now" : `${duration(silentSeconds)} ago`;
  return <time dateTime={lastContactAt}>{silentSeconds < 3600 ? recent : dateTime(lastContactAt)}</time>;
}

/** What a silent device has gathered since its last frame cannot be known. */
function Backlog({ device: { backlogSeconds, silentSeconds } }: { device: Device }) {
  const isSilent = (silentSeconds ?? 0) >= inContactSeconds;
  if (backlogSeconds !== null && backlogSeconds >= liveSeconds) {
    return <span class="warn">{`${duration(backlogSeconds)} behind${isSilent ? " at last contact" : ""}`}</span>;
  }

  return <span class="muted">{backlogSeconds === null || isSilent ? unknown : "None"}</span>;
}

function Place({ device, onChanged }: { device: Device; onChanged: () => void }) {
  const directory = useDirectory();
  const [place, setPlace] = useState(device.placed ? `${device.ward}/${device.bed ?? ""}` : "");
  const options = directory.wards.flatMap((ward) => [
    ...directory.bedsOf(ward.id).map((bed) => [`${ward.id}/${bed.id}`, dotted(ward.name, bed.name)] as const),
    [`${ward.id}/`, dotted(ward.name, "no bed")] as const,
  ]);
  const save = async () => {
    const [ward, bed] = place.split("/");
    const url = path`api/devices/${device.id}`;
    if (ward || device.placed) {
      await (ward ? send("PUT", url, { ward, bed: bed || null }) : send("DELETE", url));
      onChanged();
    }
  };
  const text = device.placed ? "Move" : "Place";
  const title = `${text} ${device.id}`;
  return (
    <FormButton text={text} label={title} title={title} action="Save" class="compact" onSubmit={save}>
      <Choice label="Place" value={place} options={[["", "None"], ...options]} onChoose={setPlace} />
    </FormButton>
  );
}
