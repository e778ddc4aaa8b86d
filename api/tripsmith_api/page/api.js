// The public API. Paths are relative, so the page also works behind a proxy's prefix.

const ROOT = new URL("../../", import.meta.url);
const KEY = "tripsmith-api-key";

/** An RFC 9457 reply, or with status 0 no reply at all. */
export class Problem extends Error {
  constructor(status, { detail, errors }, retrySeconds = 0) {
    super(detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.faults = errors?.length ? errors : [{ pointer: "", detail: this.message }];
    this.retrySeconds = retrySeconds;
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (value) => sessionStorage.setItem(KEY, value),
};

async function send(method, path, body, headers = {}) {
  if (key.get()) headers.Authorization = `Bearer ${key.get()}`;
  const reply = await fetch(new URL(path, ROOT), { method, headers, body }).catch(() => {
    throw new Problem(0, { detail: "The server cannot be reached." });
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({}));
  throw new Problem(reply.status, problem, Number(reply.headers.get("Retry-After")) || 0);
}

const json = async (...request) => (await send(...request)).json();
const catalogPath = (name) => `v1/catalogs/${encodeURIComponent(name)}`;
const jobPath = (id) => `v1/jobs/${encodeURIComponent(id)}`;

export const listCatalogs = () => json("GET", "v1/catalogs");
export const getCatalog = (name) => json("GET", catalogPath(name));
export const deleteCatalog = (name) => send("DELETE", catalogPath(name));

export function putCatalog(name, file, hints) {
  const form = new FormData();
  form.append("places", file);
  return send("PUT", `${catalogPath(name)}?${new URLSearchParams(hints)}`, form);
}

export const submitJob = (request) =>
  json("POST", "v1/jobs", JSON.stringify(request), { "Content-Type": "application/json" });
export const getJob = (id) => json("GET", jobPath(id));
export const cancelJob = (id) => send("POST", `${jobPath(id)}/cancel`);

const exportPath = (id, format) => `${jobPath(id)}/itinerary.${format}`;
export const getExport = async (id, format) => (await send("GET", exportPath(id, format))).blob();
export const itineraryLink = (id) =>
  key.get() ? `static/page/viewer.html?job=${encodeURIComponent(id)}` : exportPath(id, "html");
