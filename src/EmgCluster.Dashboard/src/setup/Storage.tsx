import type { Schema } from "../api/schema";
import { useQuery, useReloadEvery } from "../api/useQuery";
import { threeDigits } from "../ui/format";
import { Notice } from "../ui/Notice";
import { Card, Loaded } from "../ui/Page";

type Summary = Schema<"StorageSummary">;

const refreshMs = 60_000;

/** A month is time enough to add a disk or to agree on a retention. */
const warnWithinDays = 30;

/** No forecast is worth more than this. */
const mostDaysShown = 3650;

const units = ["kB", "MB", "GB", "TB"];

function size(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const step = Math.min(Math.max(Math.floor(Math.log10(rounded) / 3), 1), units.length);
  return `${threeDigits.format(rounded / 1000 ** step)} ${units[step - 1]}`;
}

const days = (count: number) => `${count.toLocaleString()} ${count === 1 ? "day" : "days"}`;

function space({ usedBytes, freeBytes }: Summary): string {
  const room = freeBytes ? `, and has room for ${size(freeBytes)} more` : "";
  return `The database takes ${size(usedBytes)}${room}.`;
}

function growth({ bytesPerDay }: Summary): string {
  if (bytesPerDay === null) return "";
  return bytesPerDay === 0 ? "It is not growing." : `It grows by ${size(bytesPerDay)} a day.`;
}

function Forecast({ summary: { freeBytes, bytesPerDay, daysLeft } }: { summary: Summary }) {
  const cure = "Give it more space, or keep samples for less time with the server's --keep-samples.";
  if (freeBytes === null) return <p>To see the days left, start the server with --database-capacity.</p>;
  if (freeBytes === 0) return <Notice tone="bad">It has no room left. {cure}</Notice>;
  if (bytesPerDay === null) return <p>The days left show once the server has run for ten minutes.</p>;
  if (daysLeft === null) return null;
  if (daysLeft < 1) return <Notice tone="bad">It will be full within a day. {cure}</Notice>;
  if (daysLeft > mostDaysShown) return <p>At that rate the room lasts over ten years.</p>;
  const full = `At that rate it will be full in ${days(Math.floor(daysLeft))}.`;
  return daysLeft < warnWithinDays ? <Notice tone="warn">{`${full} ${cure}`}</Notice> : <p>{full}</p>;
}

function kept(count: number | null): string {
  if (count === null) return "kept for ever";
  return count === 0 ? "removed when a session ends" : `kept for ${days(count)} after a session ends`;
}

function retention({ keepSamplesDays: all, keepUnassignedDays: unassigned }: Summary): string {
  const usual = `Raw samples are ${kept(all)}.`;
  const isShorter = unassigned !== null && (all === null || unassigned < all);
  return isShorter ? `${usual} Those of an automatic session with no person are ${kept(unassigned)}.` : usual;
}

/** The space that the database takes, and how long the rest will last. */
export function Storage() {
  const storage = useQuery<Summary>("api/storage");
  useReloadEvery(refreshMs, storage.reload);
  return (
    <Card title="Storage">
      <Loaded query={storage}>
        {(summary) => (
          <>
            <p>
              {space(summary)} {growth(summary)}
            </p>
            <Forecast summary={summary} />
            <p class="muted small">{retention(summary)}</p>
          </>
        )}
      </Loaded>
    </Card>
  );
}
