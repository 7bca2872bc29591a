import { useState } from "preact/hooks";
import { useRole } from "../access/user";
import { byName, type Person, useDirectory } from "../api/directory";
import { send } from "../api/http";
import { useList } from "../api/useQuery";
import { to } from "../app/routes";
import { WardChoice } from "../setup/WardChoice";
import { Field, idRule } from "../ui/Field";
import { type Entries, FormButton } from "../ui/Form";
import { day } from "../ui/format";
import { Empty, Loaded, Page } from "../ui/Page";
import { Table } from "../ui/Table";

export function PeopleView() {
  const directory = useDirectory();
  const people = useList<Person>("api/people");
  const [sought, setSought] = useState("");
  const add = (form: Entries) =>
    send("POST", "api/people", { code: form.text("code"), ward: form.text("ward") }).then(people.reload);
  const addButton = (
    <FormButton text="Add a person" title="Add a person" action="Add" icon="add" onSubmit={add}>
      <Field label="Code" name="code" required {...idRule} hint="Such as P-0412. Never a name or a date of birth." />
      <WardChoice />
    </FormButton>
  );
  return (
    <Page title="People" actions={useRole("clinician") && addButton}>
      <Loaded query={people}>
        {(all) => {
          const rows = all.filter(({ code }) => code.toLowerCase().includes(sought));
          return all.length === 0 ? (
            <Empty title="No people yet">
              <p>People are known here by a code alone. Add one, or type a new code when you start a session.</p>
            </Empty>
          ) : (
            <>
              <div class="filters row">
                <Field
                  label="Find a code"
                  type="search"
                  onInput={({ currentTarget }) => setSought(currentTarget.value.trim().toLowerCase())}
                />
              </div>
              <div class="card stack">
                <Table
                  label="People"
                  rows={rows.sort((a, b) => byName(a.code, b.code))}
                  keyOf={({ code }) => code}
                  columns={[
                    { head: "Code", cell: ({ code }) => <a href={to.person(code)}>{code}</a> },
                    { head: "Ward", cell: ({ ward }) => directory.wardName(ward) },
                    { head: "Added", cell: ({ createdAt }) => day(createdAt) },
                  ]}
                />
                {rows.length === 0 && <p class="muted">No code has that in it.</p>}
              </div>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
