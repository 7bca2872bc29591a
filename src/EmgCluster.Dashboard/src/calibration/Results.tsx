import { muscleName } from "../session/channels";
import { Action } from "../ui/Action";
import { Badge } from "../ui/Badge";
import { amplitude, fixed } from "../ui/format";
import { Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { Table } from "../ui/Table";
import type { CalibratedChannel } from "./calibration";

interface Props {
  channels: CalibratedChannel[];
  /** With `force`, takes the doubtful results too. */
  accept: (force: boolean) => Promise<void>;
  repeat: () => Promise<void>;
}

const isSound = (channel: CalibratedChannel) => channel.reasonsToRepeat.length === 0;
const nameOf = (channel: CalibratedChannel) => muscleName(channel, channel.channel);

export function Results({ channels, accept, repeat }: Props) {
  const doubtful = channels.filter((channel) => !isSound(channel));
  const allSound = doubtful.length === 0;
  return (
    <Card title="Result">
      <Table
        label="Calibration results"
        rows={channels}
        keyOf={({ device, channel }) => `${device}/${channel}`}
        columns={[
          { head: "Muscle", cell: nameOf },
          {
            head: "Verdict",
            cell: (row) => (
              <Badge tone={isSound(row) ? "good" : "warn"} icon={isSound(row) ? "check" : "warning"}>
                {isSound(row) ? "Sound" : "Better repeated"}
              </Badge>
            ),
          },
          {
            head: "Efforts",
            cell: (row) => row.efforts.map((effort) => amplitude(effort.peakAmplitude, row.unit)).join(", ") || "None",
          },
          { head: "Spread", kind: "figure", cell: (row) => fixed(row.spreadPercent, 0, "%") },
          { head: "MVC", kind: "figure", cell: (row) => <b>{amplitude(row.mvc, row.unit)}</b> },
        ]}
      />
      {doubtful.map((row) => (
        <Notice key={`${row.device}/${row.channel}`} tone="warn">
          <b>{nameOf(row)}:</b> {row.reasonsToRepeat.join(" ")}
        </Notice>
      ))}
      <div class="row">
        {doubtful.length < channels.length && (
          <Action class={allSound ? "primary" : ""} run={() => accept(false)}>
            {allSound ? "Accept" : "Accept the sound ones"}
          </Action>
        )}
        <Action class={allSound ? "" : "primary"} run={repeat}>
          Repeat
        </Action>
        {doubtful.some(({ mvc }) => mvc) && <Action run={() => accept(true)}>Accept anyway</Action>}
      </div>
    </Card>
  );
}
