// Calls to the service that outlast an outage, and wait for a key if one is missing.

import { update } from "../trip/state.js";

/** Addresses are relative, so the page also works behind a proxy's prefix. */
export const ROOT = new URL("../../../", import.meta.url);

const KEY = "tripsmith-api-key";
const PASSING_STATUSES = [429, 502, 503, 504];
/** Waiting would not mend the first, and a job can be polled in place of the second. */
const LASTING_CODES = ["quota_exceeded", "too_many_streams"];
const LONGEST_PAUSE_SECONDS = 8;

/** A refusal, as RFC 9457 describes it. */
export class Problem extends Error {
  /** @param {{code?: string, detail: string, errors?: Fault[]}} body */
  constructor({ code, detail, errors }) {
    super(detail);
    this.code = code;
    this.faults = errors?.length ? errors : [{ pointer: "", detail }];
  }
}

/** Lets a mistake in the page itself through to the console. @param {unknown} error */
export function asProblem(error) {
  if (error instanceof Problem) return error;
  throw error;
}

export const storedKey = () => sessionStorage.getItem(KEY);

/** @param {number} seconds */
export const pause = (seconds) => new Promise((resume) => setTimeout(resume, seconds * 1000));

/**
 * Every call is safe to repeat: those that create a job carry an Idempotency-Key.
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 * @param {Record<string, string>} [headers]
 */
export async function send(method, path, body, headers = {}) {
  for (let seconds = 0.5; ; seconds = Math.min(seconds * 2, LONGEST_PAUSE_SECONDS)) {
    const key = storedKey();
    const sent = { ...headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const reply = await fetch(new URL(path, ROOT), { method, headers: sent, body })
      .then(whole)
      .catch(() => {});
    const problem = reply && !reply.ok ? await reply.json().catch(() => ({})) : {};
    if (
      !reply ||
      (PASSING_STATUSES.includes(reply.status) && !LASTING_CODES.includes(problem.code))
    ) {
      const cause = problem.detail ?? "The server cannot be reached.";
      update({ outage: `${cause} Your choices are kept. Trying again…` });
      await pause(Number(reply?.headers.get("Retry-After")) || seconds);
      continue;
    }
    update({ outage: "" });
    if (reply.ok) return reply;
    if (reply.status !== 401) {
      throw new Problem({ detail: `The server answered with status ${reply.status}.`, ...problem });
    }
    if (key === storedKey()) await askForKey(key !== null);
  }
}

/** A connection can also be lost after the headers have come. @param {Response} reply */
async function whole(reply) {
  if (!reply.url.endsWith("/events")) await reply.clone().blob();
  return reply;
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
      asking = null;
      update({ keyPrompt: null });
      resume();
    };
    update({ keyPrompt: { wasRefused, submit } });
  });
  return asking;
}
