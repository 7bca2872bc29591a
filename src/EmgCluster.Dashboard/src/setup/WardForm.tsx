import { Directory, type Ward } from "../api/directory";
import { path, send } from "../api/http";
import { Choice, Field } from "../ui/Field";
import { type Entries, FormButton } from "../ui/Form";
import { idFor } from "./idFor";

/** Renames `ward`, or without one adds a ward. */
export function WardForm({ ward, onChanged }: { ward?: Ward; onChanged: () => void }) {
  const save = async (form: Entries) => {
    const name = form.text("name") ?? "";
    const id = ward?.id ?? idFor(name, "ward", (await Directory.load()).wards);
    await send("PUT", path`api/wards/${id}`, { name, kind: form.text("kind") ?? ward?.kind });
    onChanged();
  };
  const words = ward
    ? { text: "Rename", label: `Rename ${ward.name}`, title: `Rename ${ward.name}`, action: "Save" }
    : { text: "Add a ward", title: "Add a ward or a study", action: "Add", icon: "add" as const };
  return (
    <FormButton {...words} onSubmit={save}>
      <Field label="Name" name="name" required maxLength={100} defaultValue={ward?.name} />
      {!ward && <Choice label="Kind" name="kind" options={Object.entries({ ward: "Ward", study: "Study" })} />}
    </FormButton>
  );
}
