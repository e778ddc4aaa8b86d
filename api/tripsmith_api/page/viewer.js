// Shows a job's HTML export to a client with a key, which a plain link could not carry.

import { getExport } from "./api.js";

try {
  const file = await getExport(new URLSearchParams(location.search).get("job"), "html");
  const itinerary = new DOMParser().parseFromString(await file.text(), "text/html");
  document.documentElement.replaceWith(itinerary.documentElement);
} catch (problem) {
  document.body.textContent =
    problem.status === 401 ? "Open this from the planner, which has your key." : problem.message;
}
