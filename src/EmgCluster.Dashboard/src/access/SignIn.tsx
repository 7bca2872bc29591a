import { send } from "../api/http";
import { useQuery } from "../api/useQuery";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { useTitle } from "../ui/Page";
import type { User } from "./user";
import "./access.css";

const failures = new Map([
  ["failed", "Signing in with your organisation did not work. Try again."],
  ["noRole", "Your account has no role here. Ask an administrator for one."],
]);

export function SignIn({ onSignedIn }: { onSignedIn: (user: User) => void }) {
  const methods = useQuery<{ oidc: boolean }>("auth/methods").data;
  const failure = failures.get(new URLSearchParams(location.search).get("signIn") ?? "");
  useTitle("Sign in");
  return (
    <main class="sign-in card stack">
      <img src="icon.svg" alt="" width="44" height="44" />
      <h1>Sign in to EmgCluster</h1>
      {failure && <Notice tone="bad">{failure}</Notice>}
      {methods?.oidc && (
        <a class="button primary" href="auth/oidc">
          Sign in with your organisation
        </a>
      )}
      <Form
        action="Sign in"
        onSubmit={async (form) => onSignedIn(await send("POST", "auth/sign-in", { token: form.text("token") }))}
      >
        <Field label="Access token" name="token" type="password" autocomplete="current-password" required />
      </Form>
      <p class="muted small">
        No token? An administrator makes one with <code>emg token create</code>.
      </p>
    </main>
  );
}
