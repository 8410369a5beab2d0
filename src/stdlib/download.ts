import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import { rootCertificates, TLSSocket } from "node:tls";
import { readBytes } from "../system/files.ts";
import type { Variables } from "../system/folders.ts";
import { proxyFor } from "./proxy.ts";

const MAX_REDIRECTS = 10;
const MAX_BYTES = 1024 ** 3;
const IDLE_MILLISECONDS = 60_000;
const SYSTEM_BUNDLES = ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"];

/** The body at `address`, after redirects. */
export async function download(address: string, variables: Variables, signal?: AbortSignal): Promise<Buffer> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await get(url, variables, signal);
    const { statusCode = 0, headers } = response;
    if (statusCode === 200) return bodyOf(response);
    response.destroy();
    if (statusCode < 300 || statusCode >= 400 || !headers.location)
      throw new Error(`the server answered ${statusCode}`);
    url = new URL(headers.location, url);
  }
  throw new Error(`more than ${MAX_REDIRECTS} redirects`);
}

async function get(url: URL, variables: Variables, signal?: AbortSignal): Promise<http.IncomingMessage> {
  const proxy = proxyFor(url, variables);
  const options: https.RequestOptions = { signal, agent: false, timeout: IDLE_MILLISECONDS };
  if (url.protocol === "https:" || proxy?.protocol === "https:") options.ca = trustedCertificates(variables);
  let peer = url;
  if (proxy && url.protocol === "https:") {
    options.agent = tunnelThrough(proxy, options);
  } else if (proxy) {
    peer = new URL(proxy.origin);
    options.path = `${url.origin}${url.pathname}${url.search}`;
    options.headers = { host: url.host, ...basic("authorization", url), ...basic("proxy-authorization", proxy) };
  }
  return new Promise((resolve, reject) => {
    const request = (peer.protocol === "https:" ? https : http).get(peer, options, resolve);
    request.on("error", reject).on("timeout", () => request.destroy(new Error("the server stopped answering")));
    // That timeout does not run until a tunnel is open.
    setTimeout(() => reject(new Error("the server did not answer")), IDLE_MILLISECONDS).unref();
  });
}

function tunnelThrough(proxy: URL, { ca, signal }: https.RequestOptions): http.Agent {
  const { HttpsProxyAgent } = require("https-proxy-agent") as typeof import("https-proxy-agent");
  const agent = new HttpsProxyAgent(proxy, { ca, signal });
  const connect = agent.connect.bind(agent);
  // Node 24 drops a socket that has something to read when a request gets it, such as half of a handshake.
  agent.connect = async (request, options) => {
    const socket = await connect(request, options);
    if (socket instanceof TLSSocket) await once(socket, "secureConnect");
    return socket;
  };
  return agent;
}

function basic(header: string, { username, password }: URL): Record<string, string> {
  const pair = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return username ? { [header]: `Basic ${Buffer.from(pair).toString("base64")}` } : {};
}

/** Node knows only its own list, and a company's certificate is usually in the system's. */
function trustedCertificates(variables: Variables): (string | Buffer)[] {
  const paths = [variables.get("SSL_CERT_FILE"), variables.get("NODE_EXTRA_CA_CERTS"), ...SYSTEM_BUNDLES];
  return [...rootCertificates, ...paths.flatMap((path) => (path && readBytes(path)) || [])];
}

async function bodyOf(response: http.IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    length += chunk.length;
    if (length > MAX_BYTES) throw new Error("it is larger than 1 GiB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
