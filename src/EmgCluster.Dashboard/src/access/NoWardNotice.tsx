import type { Directory } from "../api/directory";
import { Notice } from "../ui/Notice";
import { useUser } from "./user";

/** A token or a provider's claim may name a ward that was mistyped or is yet to be made, and every page is then empty. */
export function NoWardNotice({ directory }: { directory?: Directory }) {
  const { wards } = useUser();
  if (!wards || !directory || directory.wards.length > 0) {
    return null;
  }

  return (
    <div class="outage">
      <Notice tone="warn">
        <b>Your sign-in is for no ward that exists.</b> It names {wards.join(", ")}. Ask an admin to add that ward, or
        to give you access to yours.
      </Notice>
    </div>
  );
}
