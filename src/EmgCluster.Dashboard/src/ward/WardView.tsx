import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { useRole } from "../access/user";
import { type Bed, defaultWard, useDirectory, useDirectoryReload } from "../api/directory";
import { useReloadEvery } from "../api/useQuery";
import { go, to } from "../app/routes";
import { live } from "../live/LiveStore";
import { useLive } from "../live/useLive";
import { Today } from "../people/Today";
import { PlanDialog } from "../plan/PlanDialog";
import { isThrough } from "../session/Count";
import { Choice } from "../ui/Field";
import { dotted, plural } from "../ui/format";
import { Empty, Page } from "../ui/Page";
import { AlertSoundButton } from "./AlertSound";
import { isFree, type Place, placesOf } from "./places";
import { Tile } from "./Tile";
import "./ward.css";

/** The closed sessions whose tiles were cleared away. It outlasts the view. */
let clearedEarlier: string[] = [];

/** The live feed tells of sessions and not of beds, so those that others add are looked for this often. */
const rereadMs = 10_000;

/** A tile for each bed of one ward, or of all. */
export function WardView({ ward }: { ward: string }) {
  const directory = useDirectory();
  const sessions = useLive(() => live.sessions);
  const connecting = useLive(() => live.link === "connecting");
  const [cleared, setCleared] = useState(clearedEarlier);
  const [starting, setStarting] = useState<Bed>();
  useReloadEvery(rereadMs, useDirectoryReload());
  const places = placesOf(directory, sessions, cleared).filter((place) => !ward || place.ward === ward);
  const wards = [...new Set([...directory.wards.map(({ id }) => id), ...places.map(({ ward }) => ward)])].filter((id) =>
    places.some((place) => place.ward === id),
  );
  const busy = places.filter((place) => place.session?.status.state === "open" && !isFree(place));
  const finished = busy.filter(({ session }) => session && isThrough(session.status)).length;
  const free = places.filter(isFree).length;
  const clear = ({ session }: Place) => {
    // An earlier session of the same bed would take the tile's place.
    const { id, bed } = session?.status ?? {};
    const gone = sessions
      .map(({ status }) => status)
      .filter(
        (other) =>
          other.closedAt && (other.id === id || (bed && other.bed === bed && other.ward === session?.status.ward)),
      );
    clearedEarlier = [...cleared.filter((other) => live.find(other)), ...gone.map((status) => status.id)];
    setCleared(clearedEarlier);
  };
  const tile = (place: Place) => (
    <Tile key={place.key} place={place} onStart={() => setStarting(place.bed)} onClear={() => clear(place)} />
  );
  const only = ward || (wards.length === 1 && wards[0] !== defaultWard && wards[0]);

  return (
    <Page
      wide
      title={only ? directory.wardName(only) : "Ward"}
      about={
        places.length > 0 &&
        dotted(
          `${busy.length} in session`,
          finished > 0 && `${finished} finished`,
          free > 0 && plural(free, "free bed"),
        )
      }
      actions={
        <>
          <AlertSoundButton />
          {directory.wards.length > 1 && (
            <Choice
              label="Show"
              value={ward}
              options={[["", "All wards"], ...directory.wards.map(({ id, name }) => [id, name] as const)]}
              onChoose={(chosen) => go(to.ward(chosen))}
            />
          )}
        </>
      }
    >
      {connecting ? <p class="loading muted">Loading…</p> : places.length === 0 && <NoBeds />}
      {!connecting &&
        wards.map((id) => (
          <Fragment key={id}>
            <h2 class={wards.length > 1 ? undefined : "unseen"}>{directory.wardName(id)}</h2>
            <Today ward={id} />
            <div class={places.length > 12 ? "tiles" : "tiles roomy"}>
              {places.filter((place) => place.ward === id).map(tile)}
            </div>
          </Fragment>
        ))}
      {starting && (
        <PlanDialog
          place={{ ...starting, bed: starting.id }}
          onClose={() => setStarting(undefined)}
          onSaved={({ id }) => go(to.bed(id))}
        />
      )}
    </Page>
  );
}

function NoBeds() {
  return (
    <Empty title="No beds yet, and no device is streaming">
      <p>Switch a device on and it shows here by itself. Set up beds to give each device a place and a name.</p>
      {useRole("clinician") && (
        <a class="button primary" href={to.setup}>
          Set up a bed
        </a>
      )}
      <p class="small">
        No device at hand? <code>emg demo</code> runs a simulated ward.
      </p>
    </Empty>
  );
}
