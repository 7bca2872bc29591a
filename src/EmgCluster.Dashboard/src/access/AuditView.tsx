import { useState } from "preact/hooks";
import { useDirectory } from "../api/directory";
import { withQuery } from "../api/http";
import { usePages } from "../api/useQuery";
import { to } from "../app/routes";
import { Badge } from "../ui/Badge";
import { Choice, Field } from "../ui/Field";
import { capital, unknown } from "../ui/format";
import { Empty, Loaded, Page } from "../ui/Page";
import { Table } from "../ui/Table";

const actions = { read: "Read", export: "Export", change: "Change", erase: "Erasure", signIn: "Sign-in" };
const toTheSecond = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

interface Entry {
  id: string;
  at: string;
  who: string | null;
  action: keyof typeof actions;
  target: string;
  ward: string | null;
  outcome: "done" | "refused" | "failed";
}

export function AuditView() {
  const directory = useDirectory();
  const [filter, setFilter] = useState({ who: "", action: "" });
  const entries = usePages<Entry>(withQuery("api/audit", filter));
  return (
    <Page
      title="Audit trail"
      about={
        <span>
          To erase someone, open them under <a href={to.people}>People</a>.
        </span>
      }
    >
      <div class="filters row">
        <Field
          label="Who"
          type="search"
          placeholder="Whole name"
          onInput={({ currentTarget }) => setFilter({ ...filter, who: currentTarget.value.trim() })}
        />
        <Choice
          label="Action"
          value={filter.action}
          options={Object.entries({ "": "All", ...actions })}
          onChoose={(action) => setFilter({ ...filter, action })}
        />
      </div>
      <Loaded query={entries}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty title="Nothing on record">
              <p>
                With <code>--auth</code>, the server records who read, exported, changed or erased what.
              </p>
            </Empty>
          ) : (
            <div class="card">
              <Table
                label="Audit trail"
                rows={rows}
                keyOf={({ id }) => id}
                more={entries.more}
                columns={[
                  { head: "When", cell: ({ at }) => toTheSecond.format(new Date(at)) },
                  { head: "Who", cell: ({ who }) => who ?? <span class="muted">Not signed in</span> },
                  { head: "Action", cell: ({ action }) => actions[action] },
                  {
                    head: "What",
                    cell: ({ target }) => (
                      <span class="note small" title={target}>
                        {target.replace(/\?\S*/, "")}
                      </span>
                    ),
                  },
                  { head: "Ward", cell: ({ ward }) => (ward ? directory.wardName(ward) : unknown) },
                  {
                    head: "Outcome",
                    cell: ({ outcome }) => (
                      <Badge tone={outcome === "done" ? "plain" : "bad"} icon={outcome === "done" ? "check" : "close"}>
                        {capital(outcome)}
                      </Badge>
                    ),
                  },
                ]}
              />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
