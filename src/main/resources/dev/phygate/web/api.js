// Storage belongs to one origin, port included, and no other site's request can carry it.
const SESSION = "phygate-session";

/** The gateway answered, and said no. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

const TIMEOUT_MS = 25_000;

/**
 * @template T
 * @param {string} route
 * @param {RequestInit} init
 * @param {string} [token]
 * @returns {Promise<T>}
 */
async function send(route, init, token = localStorage.getItem(SESSION) ?? "") {
  const response = await fetch(`api/${route}`, {
    ...init,
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) {
    throw new Refusal(response.status, (await response.text()).trim());
  }
  return response.json();
}

/**
 * @template T
 * @param {string} route
 * @param {Record<string, string>} [query]
 * @returns {Promise<T>}
 */
export function get(route, query = {}) {
  return send(`${route}?${new URLSearchParams(query)}`, {});
}

/**
 * @template T
 * @param {string} route
 * @param {object} body
 * @returns {Promise<T>}
 */
export function post(route, body) {
  return send(route, { method: "POST", body: JSON.stringify(body) });
}

/** @param {string} secret the operator's token or a ticket, which is not kept */
export async function signIn(secret) {
  /** @type {{session: string}} */
  const granted = await send("sign-in", { method: "POST" }, encodeURI(secret.trim()));
  localStorage.setItem(SESSION, granted.session);
}

export function hasSession() {
  return localStorage.getItem(SESSION) !== null;
}

export function forgetSession() {
  localStorage.removeItem(SESSION);
}

/** @param {unknown} error */
export function explain(error) {
  return error instanceof Refusal
    ? error.message.replace(/^[a-z]+ /, (word) => word.charAt(0).toUpperCase() + word.slice(1))
    : "The gateway does not answer";
}
