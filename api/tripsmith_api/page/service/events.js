// Follows a job's server-sent events. EventSource cannot send a key, so this reads the stream.

import { getJob, jobPath } from "./api.js";
import { asProblem, pause, send } from "./connection.js";

/**
 * Resolves with the finished job, however often the stream breaks.
 * @param {string} id
 * @param {(name: string, data: any) => void} onEvent Gets `progress` and `plan`.
 * @returns {Promise<Job>}
 */
export async function followJob(id, onEvent) {
  for (;;) {
    // A server that refuses the stream can still be polled.
    const reply = await send("GET", `${jobPath(id)}/events`).catch(asProblem);
    if (reply instanceof Response && reply.body) {
      for await (const { name, data } of eventsOf(reply.body)) {
        if (name === "finished") return data;
        onEvent(name, data);
      }
    }
    const job = await getJob(id);
    if (job.finished_at) return job;
    if (job.result) onEvent("plan", job.result);
    await pause(1);
  }
}

/** Ends quietly when the connection is lost. @param {ReadableStream<any>} body */
async function* eventsOf(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (;;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined) return;
    const blocks = (unread + value).split("\n\n");
    unread = blocks.pop() ?? "";
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\nid: .*\ndata: (.*)$/s) ?? [];
      if (name && data) yield { name, data: JSON.parse(data) };
    }
  }
}
