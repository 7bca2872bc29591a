import { useDirectory } from "../api/directory";
import { Choice } from "../ui/Field";

/** A form's `ward`. With one ward there is nothing to ask. */
export function WardChoice() {
  const { wards } = useDirectory();
  return wards.length === 1 ? (
    <input type="hidden" name="ward" value={wards[0]?.id} />
  ) : (
    <Choice label="Ward" name="ward" options={wards.map(({ id, name }) => [id, name])} />
  );
}
