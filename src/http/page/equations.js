// The equations of a job's surfaces, folded and ready to be copied.

import { request } from "./api.js";
import { button, explain, find, make, part, prose } from "./dom.js";

/** Longer texts fold. */
const SHORT = 240;

const GLUED = {
  transversal: ["pinch point", "pinch points"],
  proper_nodes: ["node", "nodes"],
  proper_cusps: ["cusp", "cusps"],
  singular_nodes: ["node of the singular image", "nodes of the singular image"],
  singular_triple_points: ["triple point", "triple points"],
  tangential: ["tangency", "tangencies"],
  unlisted: ["other point", "other points"],
};

const format = find("format", HTMLSelectElement);

/** @param {string} text */
function folded(text) {
  if (text.length <= SHORT) return make("pre", {}, text);
  const node = make("details", { class: "folded" }, make("summary", {}, `${text.slice(0, SHORT)}…`));
  // An equation can run to megabytes, so it is laid out only when it is asked for.
  node.addEventListener("toggle", () => node.append(make("pre", { tabindex: "0" }, text)), { once: true });
  return node;
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch (error) {
    // The clipboard API is closed to pages that come over plain HTTP from another machine.
    const [carrier, focused] = [make("textarea", {}, text), document.activeElement];
    if (!(focused instanceof HTMLElement)) throw error;
    focused.after(carrier);
    carrier.select();
    const copied = document.execCommand("copy");
    carrier.remove();
    focused.focus();
    if (!copied) throw new Error("the browser refused to copy");
  }
}

/**
 * @param {string} label
 * @param {string} plain
 * @param {string} scriptPath
 */
function copyButton(label, plain, scriptPath) {
  const node = button(label, async () => {
    try {
      await copy(format.value === "" ? plain : await (await request(`${scriptPath}?format=${format.value}`)).text());
      node.textContent = "Copied";
      part("copied").textContent = `Copied for ${format.selectedOptions[0].text}.`;
      setTimeout(() => node.replaceChildren(label), 1500);
    } catch (error) {
      part("copied").textContent = explain(error);
    }
  });
  return node;
}

/**
 * @param {string} id
 * @param {Reconstruction} result
 * @param {number} index
 */
function describe(id, { surfaces, source, variables, base_field }, index) {
  const { equation, field, constant, glued, real_embeddings, world_equation, over_parts } = surfaces[index];
  const base = base_field ? base_field.name : "ℚ";
  const conjugates = `with its conjugates, ${real_embeddings.length} of them real`;
  const points = Object.entries(GLUED).filter(([kind]) => glued[kind] > 0).map(([kind, [one, many]]) => `${glued[kind]} ${glued[kind] === 1 ? one : many}`);
  const facts = [field ? `over ℚ(${field.generator}), ${conjugates}` : `over ${base}`, ...(points.length > 0 ? [`glues ${points.join(", ")}`] : [])];
  const isSource = source !== undefined && source.index === index;
  const title = make("h4", {}, `Surface ${index}${isSource ? ", which is yours" : ""} `, make("span", { class: "aside" }, facts.join("; ")));
  const copying = copyButton("Copy", equation, `v1/jobs/${id}/surfaces/${index}/script`);
  const over = (over_parts || []).map(({ multiplicity, description }) => prose(`Over the part of multiplicity ${multiplicity}: ${description}.`));
  const lines = [...(world_equation ? [`in your coordinates: ${world_equation} = 0`] : []), `F = ${equation}`];
  if (field) lines.push(`where ${field.minimal_polynomial} = 0`);
  if (isSource) lines.push(`F is your surface by ${variables[3]} → ${source.map}${source.field ? `, where ${source.field.minimal_polynomial} = 0` : ""}`);
  lines.push(`disc F = c·D with c = ${constant}`);
  lines.push(...real_embeddings.map((real) => `at ${field && field.generator} ≈ ${real.generator}: ${real.equation}`));
  return make("div", { class: "solution stack" }, make("div", { class: "row" }, title, copying), ...over, ...lines.map(folded));
}

/** @param {Job} job */
export function showEquations({ id, result }) {
  if (result === null) return;
  part("equation-list").replaceChildren(...result.surfaces.map((_, index) => describe(id, result, index)));
  part("copied").textContent = "";
  part("equations").hidden = false;
}

export function startEquations() {
  format.value = localStorage.getItem("format") || "";
  format.addEventListener("change", () => localStorage.setItem("format", format.value));
}
