// A real OpenID Connect provider on loopback, behind a certificate authority made for the test.

import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer, type Server } from "node:https";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Provider from "oidc-provider";

const CLIENT = { client_id: "txlab", client_secret: "a secret: with+signs" };

const SIGN_IN_FORM = `<!doctype html><title>Provider</title>
<form><input name="user" aria-label="User"><button>Enter</button><button name="refuse" value="1">Refuse</button></form>`;

export class IdentityProvider {
  url = "";
  private readonly folder = mkdtempSync(join(tmpdir(), "txlab-provider-"));
  private readonly server: Server = createServer(this.issueCertificate());
  readonly authority = join(this.folder, "ca.pem");

  async listen(): Promise<this> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `https://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return this;
  }

  /** The arguments of `txlab serve`, but for the authority. */
  get arguments(): string[] {
    const { client_id, client_secret } = CLIENT;
    return ["--oidc-issuer", this.url, "--oidc-client-id", client_id, "--oidc-client-secret", client_secret];
  }

  /** Keycloak puts the profile in the ID token; the standard leaves it to the user info endpoint. */
  serve(siteUrl: string, profileInToken: boolean): void {
    const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
    const provider = new Provider(this.url, {
      clients: [{ ...CLIENT, redirect_uris: [`${siteUrl}/oidc/callback`] }],
      jwks: { keys: [key] },
      pkce: { required: () => true },
      conformIdTokenClaims: !profileInToken,
      claims: { profile: ["name", "preferred_username"], email: ["email", "email_verified"] },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, user) => ({
        accountId: user,
        claims: () => ({
          sub: user,
          name: `Сотрудник ${user}`,
          preferred_username: user,
          email: `${user}@example.com`,
          email_verified: user !== "unverified",
        }),
      }),
      // The provider's own pages load fonts from the internet.
      features: { devInteractions: { enabled: false } },
      renderError: (context, error) => {
        context.body = JSON.stringify(error);
      },
    });
    const protocol = provider.callback();
    this.server.on("request", (request, response) =>
      request.url?.startsWith("/interaction/") ? interact(provider, request, response) : protocol(request, response),
    );
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private issueCertificate(): { key: Buffer; cert: Buffer } {
    const openssl = (line: string) => execFileSync("openssl", line.split(" "), { cwd: this.folder, stdio: "pipe" });
    const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    writeFileSync(join(this.folder, "names"), "subjectAltName=IP:127.0.0.1\n");
    openssl(`req -x509 ${newKey} -days 2 -subj /CN=Authority -keyout ca.key -out ca.pem`);
    openssl(`req ${newKey} -subj /CN=Provider -keyout server.key -out server.csr`);
    openssl("x509 -req -in server.csr -CA ca.pem -CAkey ca.key -set_serial 1 -days 2 -extfile names -out server.pem");
    return { key: readFileSync(join(this.folder, "server.key")), cert: readFileSync(join(this.folder, "server.pem")) };
  }
}

async function interact(provider: Provider, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const form = new URL(request.url ?? "", provider.issuer).searchParams;
  const accountId = form.get("user");
  if (form.has("refuse")) return provider.interactionFinished(request, response, { error: "access_denied" });
  if (!accountId) {
    response.setHeader("content-type", "text/html").end(SIGN_IN_FORM);
    return;
  }
  const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
  grant.addOIDCScope("openid profile email");
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}
