import { useState } from "preact/hooks";
import type { ChannelReport, Report } from "../api/reports";
import type { SessionStatus } from "../api/sessions";
import { QualityBadge, TrendBadge } from "../session/badges";
import { isReportOf, muscleName } from "../session/channels";
import { Findings } from "../session/Findings";
import { isJudged } from "../session/shading";
import { duration, ratio, unknown } from "../ui/format";
import { Notice } from "../ui/Notice";
import { Card, Empty } from "../ui/Page";
import { Table } from "../ui/Table";
import { SignalZoom } from "./SignalZoom";

/** A report's channels, and one of them in full. */
export function ReportView({ status, report }: { status: SessionStatus; report: Report }) {
  const { channels } = report;
  const setupOf = (reported: ChannelReport) => status.channels.find((channel) => isReportOf(channel, reported));
  const [index, setIndex] = useState(() =>
    Math.max(
      0,
      channels.findIndex((one) => setupOf(one)?.muscle),
    ),
  );
  const channel = channels[index];
  if (!channel) {
    return (
      <Empty title="Nothing was recorded">
        <p>No device sent a signal during this session.</p>
      </Empty>
    );
  }

  const nameOf = (reported: ChannelReport) => {
    const setup = setupOf(reported);
    const name = setup ? muscleName(setup, reported.name) : reported.name;
    return name.replace(",", "") === reported.name ? name : `${name} (${reported.name})`;
  };
  return (
    <>
      <div class="card">
        <Table
          label="Channels"
          rows={channels}
          keyOf={({ name }) => name}
          columns={[
            {
              head: "Channel",
              cell: (row) => (
                <label class="tick">
                  <input
                    type="radio"
                    name="channel"
                    checked={row === channel}
                    onChange={() => setIndex(channels.indexOf(row))}
                  />
                  {nameOf(row)}
                </label>
              ),
            },
            { head: "Signal", cell: (row) => <QualityBadge quality={row.quality.quality} /> },
            { head: "Contractions", kind: "figure", cell: (row) => row.contractionCount },
            channels.some(isJudged) && {
              head: "Good",
              kind: "figure",
              cell: (row) => (isJudged(row) ? row.goodCount : row.quality.isBad ? "Unscored" : unknown),
            },
            { head: "Under tension", kind: "figure", cell: (row) => duration(row.workRest.secondsUnderTension) },
            { head: "Work to rest", kind: "figure", cell: (row) => ratio(row.workRest.workRestRatio) },
            {
              head: "Fatigue",
              cell: (row) => <TrendBadge trend={row.quality.isBad ? "unknown" : row.fatigue.trend} />,
            },
          ]}
        />
      </div>
      {channel.quality.advice && <Notice tone="warn">{channel.quality.advice}</Notice>}
      <SignalZoom key={index} session={status.id} index={index} title={nameOf(channel)} channel={channel} />
      <Findings channel={channel} />
      <Card title="How this was worked out">
        {[...report.notes, ...channel.notes].map((note) => (
          <p key={note}>{note}</p>
        ))}
        <details>
          <summary>Methods</summary>
          <p class="muted">{report.methods}</p>
        </details>
      </Card>
    </>
  );
}
