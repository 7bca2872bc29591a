import { useEffect, useState } from "preact/hooks";
import { useRole } from "../access/user";
import { useDirectory } from "../api/directory";
import { withQuery } from "../api/http";
import type { SessionSummary } from "../api/sessions";
import { usePages } from "../api/useQuery";
import { to } from "../app/routes";
import { live } from "../live/LiveStore";
import { useLive } from "../live/useLive";
import { Badge } from "../ui/Badge";
import { Choice, Field } from "../ui/Field";
import { dateTime, duration } from "../ui/format";
import { Empty, Loaded, Page } from "../ui/Page";
import { Table } from "../ui/Table";
import { Upload } from "./Upload";

export function SessionsView() {
  const directory = useDirectory();
  const [filter, setFilter] = useState({ ward: "", person: "", state: "" });
  const sessions = usePages<SessionSummary>(withQuery("api/sessions", filter));
  const open = useLive(() => live.sessions.filter(({ status }) => status.state === "open").length);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the list is out of date once a session opens or closes.
  useEffect(sessions.reload, [open]);
  const filtered = Object.values(filter).some(Boolean);
  const severalWards = directory.wards.length > 1;
  return (
    <Page title="Sessions" actions={useRole("clinician") && <Upload />}>
      <div class="filters row">
        <Field
          label="Person"
          type="search"
          placeholder="Whole code"
          onInput={({ currentTarget }) => setFilter({ ...filter, person: currentTarget.value.trim() })}
        />
        {severalWards && (
          <Choice
            label="Ward"
            value={filter.ward}
            options={[["", "All"], ...directory.wards.map(({ id, name }) => [id, name] as const)]}
            onChoose={(ward) => setFilter({ ...filter, ward })}
          />
        )}
        <Choice
          label="State"
          value={filter.state}
          options={Object.entries({ "": "All", open: "Under way", closed: "Ended" })}
          onChoose={(state) => setFilter({ ...filter, state })}
        />
      </div>
      <Loaded query={sessions}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty title={filtered ? "No session matches" : "No sessions yet"}>
              <p>
                {filtered
                  ? "Check the code, or widen the choice above."
                  : "Every session is kept here, whether you started it, a device did, or you uploaded it."}
              </p>
            </Empty>
          ) : (
            <div class="card">
              <Table
                label="Sessions"
                rows={rows}
                keyOf={({ id }) => id}
                more={sessions.more}
                columns={[
                  { head: "Started", cell: (row) => <a href={to.review(row.id)}>{dateTime(row.openedAt)}</a> },
                  {
                    head: "Person",
                    cell: ({ person }) =>
                      person ? <a href={to.person(person)}>{person}</a> : <span class="muted">Not assigned</span>,
                  },
                  { head: "Bed or device", cell: (row) => directory.placeOf(row) },
                  severalWards && { head: "Ward", cell: ({ ward }) => directory.wardName(ward) },
                  { head: "State", cell: (row) => <State {...row} /> },
                ]}
              />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

function State({ openedAt, closedAt }: SessionSummary) {
  return closedAt ? (
    <span class="muted">Ended after {duration((Date.parse(closedAt) - Date.parse(openedAt)) / 1000)}</span>
  ) : (
    <Badge tone="accent" icon="pulse">
      Under way
    </Badge>
  );
}
