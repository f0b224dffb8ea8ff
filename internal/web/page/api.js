// Calls to the server.

const PATIENCE_MS = 6000; // longer than the server waits for the log
const TOKEN_KEY = "hedge.token";

/** The server has answered, and the answer is no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} reason */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/** @param {string} token */
export function rememberToken(token) {
  localStorage.setItem(TOKEN_KEY, token);
}

export function hasToken() {
  return Boolean(localStorage.getItem(TOKEN_KEY));
}

/** A station's key stays in its link, so that a bookmark holds it and it displaces no token that the browser has. */
export function linkKey() {
  return new URLSearchParams(location.hash.slice(1)).get("key");
}

/** Remembers a token that the address ends in, and takes it out of there. */
export function takeToken() {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const token = fragment.get("token");
  if (!token) return;
  rememberToken(token);
  fragment.delete("token");
  history.replaceState(null, "", `#${fragment}`);
}

/** @param {string} path @param {Record<string, string>} [query] @param {number} [patience] in milliseconds */
export function get(path, query, patience) {
  return call(query ? `${path}?${new URLSearchParams(query)}` : path, {}, patience);
}

/** @param {string} path @param {object} request @param {number} [patience] in milliseconds */
export function post(path, request, patience) {
  return call(path, { method: "POST", body: JSON.stringify(request), headers: { "Content-Type": "application/json" } }, patience);
}

/** @param {string} path @param {RequestInit} init */
async function call(path, init, patience = PATIENCE_MS) {
  const headers = new Headers(init.headers);
  const token = (linkKey() ?? localStorage.getItem(TOKEN_KEY))?.replace(/[^!-~]/g, ""); // Nothing else can go in a header.
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(`api/${path}`, { ...init, headers, signal: AbortSignal.timeout(patience) });
  if (response.ok) return response.json();
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the server answers ${response.status}`);
}
