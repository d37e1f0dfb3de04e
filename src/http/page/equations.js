// The equations of a job's surfaces, folded and ready to be copied.

import { request } from "./api.js";
import { button, count, explain, find, make, part } from "./dom.js";

/** Longer texts fold. */
const SHORT = 240;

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
 * @param {Solution} solution
 * @param {number} index
 */
function describe(id, { equation, field, constant, pinch_points, real_embeddings }, index) {
  const conjugates = `with its conjugates, ${real_embeddings.length} of them real`;
  const facts = `${field ? `over ℚ(${field.generator}), ${conjugates}` : "over ℚ"}; ${count(pinch_points, "pinch point")}`;
  const title = make("h4", {}, `Surface ${index} `, make("span", { class: "aside" }, facts));
  const copying = copyButton("Copy", equation, `v1/jobs/${id}/surfaces/${index}/script`);
  const lines = [`F = ${equation}`];
  if (field) lines.push(`where ${field.minimal_polynomial} = 0`);
  lines.push(`disc F = c·D with c = ${constant}`);
  lines.push(...real_embeddings.map((real) => `at ${field && field.generator} ≈ ${real.generator}: ${real.equation}`));
  return make("div", { class: "solution stack" }, make("div", { class: "row" }, title, copying), ...lines.map(folded));
}

/** @param {Job} job */
export function showEquations({ id, result }) {
  if (result === null) return;
  part("equation-list").replaceChildren(...result.surfaces.map((solution, index) => describe(id, solution, index)));
  part("copied").textContent = "";
  part("equations").hidden = false;
}

export function startEquations() {
  format.value = localStorage.getItem("format") || "";
  format.addEventListener("change", () => localStorage.setItem("format", format.value));
}
