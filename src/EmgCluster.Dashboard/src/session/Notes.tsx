import { useState } from "preact/hooks";
import { useRole } from "../access/user";
import { path, send } from "../api/http";
import { useList } from "../api/useQuery";
import { Field } from "../ui/Field";
import { type Entries, Form } from "../ui/Form";
import { dateTime } from "../ui/format";
import { Card, Loaded } from "../ui/Page";

export function Notes({ session }: { session: string }) {
  const url = path`api/sessions/${session}/notes`;
  const notes = useList<{ id: number; at: string; text: string }>(url);
  const [draft, setDraft] = useState("");
  const add = async (form: Entries) => {
    await send("POST", url, { text: form.text("text") });
    setDraft("");
    notes.reload();
  };
  return (
    <Card title="Notes">
      <Loaded query={notes}>
        {(all) =>
          all.length === 0 ? (
            <p class="muted">No notes yet.</p>
          ) : (
            all.map(({ id, at, text }) => (
              <p key={id} class="note">
                <span class="muted small">{dateTime(at)}</span>
                {text}
              </p>
            ))
          )
        }
      </Loaded>
      {useRole("clinician") && (
        <div class="one-line">
          <Form action="Add note" onSubmit={add}>
            <Field
              label="New note"
              name="text"
              required
              maxLength={2000}
              placeholder="Leave out the person's name"
              value={draft}
              onInput={(event) => setDraft(event.currentTarget.value)}
            />
          </Form>
        </div>
      )}
    </Card>
  );
}
