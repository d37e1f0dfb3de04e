// A job in words and tables: its state, counts, timings and choices.

import { json } from "./api.js";
import { count, duration, explain, find, make, pagedTable, part, prose, table, words } from "./dom.js";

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
  if (result) {
    const found = `${count(result.solution_count, "surface")} of degree ${result.degree}, proved`;
    if (!result.source) return found;
    if (result.source.index === null) return `${found}, but yours was not found`;
    return `${found}, and ${result.solution_count === 1 ? "it is yours" : "yours is among them"}`;
  }
  if (error) return explain(words(error.code));
  if (status !== "running" || progress.stage === null) return explain(status);
  const choices = `, ${progress.choices_finished} of ${progress.choices_planned} choices`;
  return `Running: ${words(progress.stage)}${progress.choices_planned > 1 ? choices : ""}`;
}

/** @param {Job} job */
function remarks({ result, reading }) {
  const lines = reading.center ? [`The centre of projection is (${reading.center.join(" : ")}).`] : [];
  if (result) {
    const scope = `in the scope “${words(result.scope)}” over the field asked for`;
    const claim = result.complete ? `These are all the surfaces ${scope}.` : `There may be more surfaces ${scope}.`;
    lines.push(claim, ...result.notes);
  }
  return [...lines.map((note) => prose(explain(note))), ...reading.notes.map((note) => make("div", { class: "aside" }, prose(note)))];
}

/** @param {Job} job */
export function showState(job) {
  const { progress, timings } = job;
  part("headline").textContent = headline(job);
  part("failure").replaceChildren(prose(job.error ? explain(job.error.detail) : ""));
  part("failure").hidden = job.error === null;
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
  const parts = ((job.result && job.result.parts) || []).map(({ degree, multiplicity }) => `degree ${degree} with multiplicity ${multiplicity}`);
  const summary = prose(parts.length > 0 ? `Its ${parts.length === 1 ? "one part has" : "parts have"} ${parts.join(", and ")}.` : "");
  part("counts").replaceChildren(make("h3", {}, "The silhouette"), summary, table(["Over the complex numbers", "Count"], counts));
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
