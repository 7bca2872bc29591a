import { createContext } from "preact";
import { useContext } from "preact/hooks";

const roles = ["viewer", "clinician", "admin"] as const;

export interface User {
  /** Whether the server asks for credentials at all. */
  auth: boolean;
  name: string | null;
  role: (typeof roles)[number];
  /** Null is every ward. */
  wards: string[] | null;
}

export const UserContext = createContext<User>({ auth: true, name: null, role: "viewer", wards: [] });

export const useUser = () => useContext(UserContext);

/** Whether to offer what this role may do. The server decides for itself. */
export function useRole(least: User["role"]): boolean {
  return roles.indexOf(useUser().role) >= roles.indexOf(least);
}
