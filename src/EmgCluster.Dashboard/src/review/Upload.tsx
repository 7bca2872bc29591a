import { enrol, type Person } from "../api/directory";
import { send, withQuery } from "../api/http";
import type { SessionSummary } from "../api/sessions";
import { useList } from "../api/useQuery";
import { go, to } from "../app/routes";
import { WardChoice } from "../setup/WardChoice";
import { Field, idRule, Suggestions } from "../ui/Field";
import { type Entries, FormButton } from "../ui/Form";

/** The server's limit. A browser would send the whole file before it read the refusal. */
const mostMiB = 256;

async function upload(form: Entries): Promise<void> {
  const file = form.get("file") as File;
  const size = Math.ceil(file.size / 2 ** 20);
  if (size > mostMiB) {
    throw new Error(`${file.name} is ${size} MiB, and the limit is ${mostMiB} MiB. Send it with emg gateway replay.`);
  }

  const person = form.text("person");
  const ward = person ? (await enrol(person, form.text("ward"))).ward : form.text("ward");

  // The file's name stays here, since it may be a person's.
  const query = { ward, person, rate: form.text("rate") };
  go(to.review((await send<SessionSummary>("POST", withQuery("api/recordings", query), file)).id));
}

export function Upload() {
  return (
    <FormButton text="Upload a recording" title="Upload a recording" action="Upload" icon="upload" onSubmit={upload}>
      <Field label="File" name="file" type="file" required hint={`C3D, EDF, CSV or text, up to ${mostMiB} MiB.`} />
      <WardChoice />
      <PersonField />
      <Field
        label="Sample rate, Hz"
        name="rate"
        type="number"
        min={1}
        step="any"
        hint="Only if the file does not say."
      />
    </FormButton>
  );
}

function PersonField() {
  const people = useList<Person>("api/people").data ?? [];
  return (
    <>
      <Field label="Person's code" name="person" list="people" {...idRule} hint="Optional. A new code is added." />
      <Suggestions id="people" values={people.map(({ code }) => code)} />
    </>
  );
}
