import { useEffect, useState } from "preact/hooks";
import { SignIn } from "../access/SignIn";
import { type User, UserContext } from "../access/user";
import { ApiError, credentials, get, send } from "../api/http";
import { Notice } from "../ui/Notice";
import { Shell } from "./Shell";

const retryMs = 2000;

/** Finds out who is here, and shows the dashboard or the way to sign in. */
export function App() {
  const [user, setUser] = useState<User | "signedOut" | Error>();
  useEffect(() => {
    const ask = () =>
      get<User>("api/me").then(setUser, (failure: Error) => {
        if (!(failure instanceof ApiError && failure.status === 401)) {
          setUser(failure);
          setTimeout(ask, retryMs);
        }
      });
    credentials.addEventListener("refused", () => setUser("signedOut"));
    void ask();
  }, []);

  if (user === "signedOut") {
    return <SignIn onSignedIn={setUser} />;
  }

  if (user === undefined || user instanceof Error) {
    return <main class="page">{user && <Notice tone="bad">{user.message}</Notice>}</main>;
  }

  return (
    <UserContext.Provider value={user}>
      <Shell signOut={() => send("POST", "auth/sign-out").then(() => setUser("signedOut"))} />
    </UserContext.Provider>
  );
}
