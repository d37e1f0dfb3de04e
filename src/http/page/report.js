// A job in words and tables: its state, counts, timings and choices.

import { json } from "./api.js";
import { count, duration, explain, find, make, pagedTable, part, table, words } from "./dom.js";

const COUNTS = {
  proper_degree: "Degree of the proper silhouette",
  singular_degree: "Degree of the singular image",
  proper_nodes: "Nodes of the proper silhouette",
  proper_cusps: "Cusps of the proper silhouette",
  singular_nodes: "Nodes of the singular image",
  singular_triple_points: "Triple points of the singular image",
  tangential: "Tangencies of the two curves",
  transversal: "Crossings of the two curves",
  unlisted: "Other singular points",
};

/** @param {Job} job */
function headline({ status, result, error, progress }) {
  if (result) return `${count(result.solution_count, "surface")} of degree ${result.degree}, proved`;
  if (error) return explain(words(error.code));
  if (status !== "running" || progress.stage === null) return explain(status);
  const choices = `, ${progress.choices_finished} of ${progress.choices_planned} choices`;
  return `Running: ${words(progress.stage)}${progress.choices_planned > 1 ? choices : ""}`;
}

/** @param {Job} job */
function remarks({ result, error, reading }) {
  const lines = error ? [make("p", { class: "problem" }, explain(error.detail))] : [];
  if (result) {
    const scope = `in the scope “${words(result.scope)}” over the field asked for`;
    const claim = result.complete ? `These are all the surfaces ${scope}.` : `There may be more surfaces ${scope}.`;
    lines.push(...[claim, ...result.notes].map((note) => make("p", {}, explain(note))));
  }
  return [...lines, ...reading.notes.map((note) => make("p", { class: "aside" }, explain(note)))];
}

/** @param {Job} job */
export function showState(job) {
  const { progress, timings } = job;
  part("headline").textContent = headline(job);
  part("remarks").replaceChildren(...remarks(job));

  const bar = find("progress", HTMLProgressElement);
  bar.hidden = part("cancel").hidden = job.status !== "queued" && job.status !== "running";
  if (progress.choices_finished < progress.choices_planned && progress.choices_planned > 1) {
    bar.value = progress.choices_finished / progress.choices_planned;
  } else {
    bar.removeAttribute("value");
  }

  const found = job.result ? job.result.silhouette : progress.silhouette;
  const counts = Object.entries(COUNTS).map(([name, label]) => [label, String(found && found[name])]);
  part("counts").replaceChildren(make("h3", {}, "The silhouette"), table(["Over the complex numbers", "Count"], counts));
  part("counts").hidden = found === null;

  const stages = timings.stages.map(({ name, ms }) => [explain(words(name)), duration(ms)]);
  if (timings.compute_ms !== null) stages.push(["Computing, in all", duration(timings.compute_ms)]);
  if (timings.queued_ms !== null) stages.push(["Waiting in the queue", duration(timings.queued_ms)]);
  part("timings").replaceChildren(make("h3", {}, "Timings"), table(["Stage", "Time"], stages));
  part("timings").hidden = stages.length === 0;
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function showChoices({ id, result }, signal) {
  const { empty, node } = await pagedTable(["Choice", "Glues", "Outcome", "Reason", "Time"], async (cursor) => {
    /** @type {{choices: Choice[], next_cursor: string | null}} */
    const page = await json(`v1/jobs/${id}/choices?limit=${cursor === null ? 12 : `100&cursor=${cursor}`}`, { signal });
    const rows = page.choices.map(({ index, description, succeeded, reason, ms }) =>
      [String(index), description, succeeded ? "succeeded" : "failed", reason, duration(ms)]);
    return { rows, next: page.next_cursor };
  });
  const summary = result ? `${result.choices.run} of ${result.choices.possible} had to be run.` : "";
  part("choices").replaceChildren(make("h3", {}, "Choices of glued points"), make("p", {}, summary), node);
  part("choices").hidden = empty;
}
