import { type Bed, byName, type Directory } from "../api/directory";
import type { SessionStatus } from "../api/sessions";
import type { LiveSession } from "../live/LiveSession";

/** What one tile shows: a bed, a session, or a session in a bed. */
export interface Place {
  key: string;
  ward: string;
  name: string;
  bed?: Bed;
  session?: LiveSession;
}

const shareAPlace = (a: SessionStatus, b: SessionStatus) =>
  (a.bed !== null && a.bed === b.bed && a.ward === b.ward) || a.devices.some((device) => b.devices.includes(device));

/** Every bed and session, in an order that stays put. A closed session is there until another takes its bed or device. */
export function placesOf(directory: Directory, sessions: readonly LiveSession[], cleared: string[]): Place[] {
  const isReplaced = (status: SessionStatus) =>
    sessions.some(
      ({ status: other }) => (other.state === "open" || other.id > status.id) && shareAPlace(status, other),
    );
  const busy = sessions
    .filter(({ status }) => status.state === "open" || !(cleared.includes(status.id) || isReplaced(status)))
    .map((session): Place => {
      const { id, ward, bed } = session.status;
      const name = directory.placeOf(session.status);
      return { key: id, ward, name, session, bed: directory.bedsOf(ward).find(({ id }) => id === bed) };
    });
  const free = directory.beds
    .filter((bed) => !busy.some((place) => place.bed === bed))
    .map((bed): Place => ({ key: `${bed.ward}/${bed.id}`, ward: bed.ward, name: bed.name, bed }));
  return [...busy, ...free].sort((a, b) => byName(a.name, b.name) || byName(a.key, b.key));
}
