import { useState } from "preact/hooks";
import { useDirectory } from "../api/directory";
import { path, send } from "../api/http";
import type { Schema } from "../api/schema";
import { useList } from "../api/useQuery";
import { Choice, Field, idRule } from "../ui/Field";
import { Dialog, type Entries, Form, FormButton } from "../ui/Form";
import { capital, day } from "../ui/format";
import { Card, Loaded } from "../ui/Page";
import { Table } from "../ui/Table";
import { useUser } from "./user";
import "./access.css";

type Token = Schema<"TokenSummary">;

const roles = {
  clinician: "Clinician: runs sessions and exports",
  viewer: "Viewer: only watches and reads",
  admin: "Admin: also tokens, audit and erasure",
  gateway: "Gateway: sends one device's signal",
};

/** The tokens in force within an admin's wards. Paired screens have a card of their own. */
export function Tokens() {
  const directory = useDirectory();
  const tokens = useList<Token>("api/tokens");
  const nameOf = (id: string) => directory.wards.find((ward) => ward.id === id)?.name ?? `${id} (no such ward)`;
  const wardsOf = ({ wards }: Token) => wards?.map(nameOf).join(", ") ?? "All";
  return (
    <Card title="Access tokens" beside={<MakeToken onMade={tokens.reload} />}>
      <Loaded query={tokens}>
        {(all) => (
          <Table
            label="Access tokens"
            rows={all.filter(({ kind, state }) => state === "active" && kind !== "screen")}
            keyOf={({ id }) => id}
            columns={[
              { head: "Holder", cell: ({ name, kind }) => (kind === "signIn" ? `${name} (signed in)` : name) },
              { head: "Role", cell: ({ role }) => capital(role) },
              { head: "Wards", cell: wardsOf },
              { head: "Expires", cell: ({ expiresAt }) => (expiresAt ? day(expiresAt) : "Never") },
              { head: "Change", kind: "buttons", cell: (token) => <Revoke token={token} onRevoked={tokens.reload} /> },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Revoke({ token: { id, name, role }, onRevoked }: { token: Token; onRevoked: () => void }) {
  const isOwn = useUser().name === name;
  return (
    <FormButton
      text="Revoke"
      label={`Revoke the token of ${name}`}
      title={`Revoke the token of ${name}?`}
      action="Revoke"
      class="compact"
      danger
      onSubmit={() => send("DELETE", path`api/tokens/${id}`).then(onRevoked)}
    >
      <p>
        {role === "gateway"
          ? "The device is cut off at once, and sends nothing until its gateway has a new token."
          : "Everyone who signed in with it is signed out at once, and programs that use it are refused."}{" "}
        {isOwn && <b>It has your own name, so that may include you.</b>}
      </p>
    </FormButton>
  );
}

function MakeToken({ onMade }: { onMade: () => void }) {
  const [state, setState] = useState<"closed" | "asking" | { secret: string }>("closed");
  const make = async (form: Entries) => {
    const [role, ward] = [form.text("role"), form.text("ward")];
    const holder =
      role === "gateway" ? { device: form.text("device") } : { name: form.text("name"), role, wards: ward && [ward] };
    setState(await send<Schema<"NewToken">>("POST", "api/tokens", { ...holder, days: form.number("days") }));
    onMade();
  };
  return (
    <>
      <button type="button" class="button" onClick={() => setState("asking")}>
        Make a token
      </button>
      {state !== "closed" && (
        <Dialog title="Make a token" onClose={() => setState("closed")}>
          {(close) =>
            state === "asking" ? (
              <Form action="Make" onSubmit={make} onCancel={close}>
                <TokenFields />
              </Form>
            ) : (
              <Form action="Done" onSubmit={async () => close()}>
                <p role="status">Copy it now and hand it over. It cannot be shown again.</p>
                <code class="secret">{state.secret}</code>
              </Form>
            )
          }
        </Dialog>
      )}
    </>
  );
}

function TokenFields() {
  const { wards } = useDirectory();
  const all = useUser().wards === null ? "All wards" : "All of my wards";
  const [role, setRole] = useState("clinician");
  return (
    <>
      <Choice label="Role" name="role" value={role} options={Object.entries(roles)} onChoose={setRole} />
      {role === "gateway" ? (
        <Field label="Device" name="device" required {...idRule} />
      ) : (
        <>
          <Field label="Name" name="name" required maxLength={100} hint="The audit trail names the holder so." />
          <Choice label="Ward" name="ward" options={[...wards.map(({ id, name }) => [id, name] as const), ["", all]]} />
        </>
      )}
      <Field label="Days it lasts" name="days" type="number" min={1} max={36500} hint="Empty is until it is revoked." />
    </>
  );
}
