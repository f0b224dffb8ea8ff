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
  localStorage.setItem(TOKEN_KEY, token.replace(/[^!-~]/g, "")); // anything else could not go in a header
}

/** @param {string} path @param {Record<string, string>} [query] */
export function get(path, query = {}) {
  return call(`${path}?${new URLSearchParams(query)}`, {});
}

/** @param {string} type @param {object} request @returns {Promise<{id: string, seq: number}>} */
export function post(type, request) {
  return call(type, { method: "POST", body: JSON.stringify(request), headers: { "Content-Type": "application/json" } });
}

/** @param {string} path @param {RequestInit} init */
async function call(path, init) {
  const headers = new Headers(init.headers);
  const token = localStorage.getItem(TOKEN_KEY);
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(`api/${path}`, { ...init, headers, signal: AbortSignal.timeout(PATIENCE_MS) });
  if (response.ok) return response.json();
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `the server answers ${response.status}`);
}
