// Calls to the service that outlast an outage, and wait for a key if one is missing.

import { state, update } from "../trip/state.js";

/** Addresses are relative, so the page also works behind a proxy's prefix. */
export const ROOT = new URL("../../../", import.meta.url);

const KEY = "tripsmith-api-key";
const PASSING_STATUSES = [429, 502, 503, 504];
/** Waiting would not mend these. */
const LASTING_CODES = ["quota_exceeded", "newer_record"];
/** How long a reply may take at first. It doubles, since some work is slow and not stuck. */
const PATIENCE_SECONDS = { usual: 10, upload: 120 };
const LONGEST_PAUSE_SECONDS = 8;

/** A refusal, as RFC 9457 describes it. */
export class Problem extends Error {
  /** @param {{code?: string, detail: string, errors?: Fault[]}} body */
  constructor({ code, detail, errors }) {
    super(detail);
    this.code = code;
    this.faults = errors?.length ? errors : [{ pointer: "", detail, cause: detail }];
    this.cause = this.faults[0].cause;
  }
}

/** Lets a mistake in the page itself through to the console. @param {unknown} error */
export function asProblem(error) {
  if (error instanceof Problem) return error;
  throw error;
}

export const storedKey = () => sessionStorage.getItem(KEY);

/** @param {number} seconds @returns {Promise<undefined>} */
export const pause = (seconds) => new Promise((resume) => setTimeout(resume, seconds * 1000));

/**
 * Every call is safe to repeat: those that make or edit a trip carry an Idempotency-Key.
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 * @param {Record<string, string>} [headers]
 */
export async function send(method, path, body, headers = {}) {
  let patience = PATIENCE_SECONDS[body instanceof FormData ? "upload" : "usual"];
  const call = Symbol();
  for (let seconds = 0.5; ; seconds = Math.min(seconds * 2, LONGEST_PAUSE_SECONDS)) {
    const [key, signal] = [storedKey(), AbortSignal.timeout(patience * 1000)];
    const sent = { ...headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const reply = await fetch(new URL(path, ROOT), { method, headers: sent, body, signal })
      .then(whole)
      .catch(() => {});
    if (signal.aborted) patience *= 2;
    const problem = reply && !reply.ok ? await reply.json().catch(() => ({})) : {};
    const isPassing =
      !reply || (PASSING_STATUSES.includes(reply.status) && !LASTING_CODES.includes(problem.code));
    const silence = signal.aborted
      ? "The server does not answer."
      : "The server cannot be reached.";
    if (isPassing) outages.set(call, `${problem.detail ?? silence} Trying again…`);
    else outages.delete(call);
    const [outage = ""] = outages.values();
    if (outage !== state.outage) update({ outage });
    if (isPassing) await pause(Number(reply?.headers.get("Retry-After")) || seconds);
    else if (reply.ok) return reply;
    else if (reply.status !== 401) {
      throw new Problem({ detail: `The server answered with status ${reply.status}.`, ...problem });
    } else if (key === storedKey()) await askForKey(key !== null);
  }
}

/** Why each call that is being repeated failed. @type {Map<symbol, string>} */
const outages = new Map();

/** A connection can also be lost after the headers have come. @param {Response} reply */
async function whole(reply) {
  const body = await reply.blob();
  return new Response(body.size ? body : null, reply);
}

export function changeKey() {
  sessionStorage.removeItem(KEY);
  location.assign(ROOT);
}

/** @type {Promise<void> | null} */
let asking = null;

/** @param {boolean} wasRefused */
function askForKey(wasRefused) {
  asking ??= new Promise((resume) => {
    /** @param {string} key */
    const submit = (key) => {
      // A header cannot hold anything else, and fetch would fail as if the server were down.
      sessionStorage.setItem(KEY, key.trim().replace(/[^ -~]/g, "?"));
      // The key may be another client's, who is to see nothing of what is on show.
      if (state.client.name) return location.reload();
      asking = null;
      update({ keyPrompt: null });
      resume();
    };
    update({ keyPrompt: { wasRefused, submit } });
  });
  return asking;
}
