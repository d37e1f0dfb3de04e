// Lays out the OpenAPI description.

import { make, part, prose, table } from "./dom.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {Record<string, any>} Item */

/** @type {Item} */
let description = {};

/**
 * @param {Item} item
 * @returns {Item}
 */
function resolved(item) {
  if (!item.$ref) return item;
  return String(item.$ref).split("/").slice(1).reduce((parent, key) => parent[key], description);
}

/**
 * A schema's type in a few words.
 * @param {Item} schema
 * @returns {Child[]}
 */
function typeOf(schema) {
  if (schema.$ref) {
    const name = schema.$ref.split("/").pop();
    return [make("a", { href: `#${name}` }, name)];
  }
  /** @type {Item[] | undefined} */
  const options = schema.anyOf || schema.oneOf;
  if (options) return options.flatMap((option, k) => [k > 0 ? " or " : "", ...typeOf(option)]);
  const name = schema.enum ? schema.enum.join(" | ") : [schema.type || "any"].flat().join(" or ");
  const bounds = ["minimum", "maximum", "default"].filter((key) => key in schema).map((key) => `, ${key} ${schema[key]}`);
  return [name, ...(schema.items ? [" of ", ...typeOf(schema.items)] : []), ...bounds];
}

/**
 * What a field or a parameter means: its own description, or else that of its type.
 * @param {Item} item
 * @returns {Child}
 */
function meaning(item) {
  const type = item.schema || item.items || (item.anyOf && item.anyOf[0]) || (item.$ref && resolved(item));
  return item.description || !type ? prose(item.description) : meaning(type);
}

/**
 * A row for each field, nested ones included.
 * @param {Item} schema
 * @param {string} prefix
 * @returns {Child[][]}
 */
function fields(schema, prefix) {
  if (schema.items) return fields(schema.items, prefix.replace(/\.$/, "[]."));
  return Object.entries(schema.properties || {}).flatMap(([name, field]) => {
    const optional = (schema.required || []).includes(name) ? "" : ", optional";
    const row = [make("code", {}, prefix + name), make("span", {}, ...typeOf(field), optional), meaning(field)];
    return [row, ...fields(field, `${prefix}${name}.`)];
  });
}

/**
 * @param {Item} schema
 * @param {unknown[]} examples
 */
function shape(schema, examples) {
  const rows = fields(schema, "");
  const shown = examples.filter((example) => example !== undefined);
  const texts = shown.map((example) => (typeof example === "string" ? example : JSON.stringify(example, null, 2)));
  return [...(rows.length > 0 ? [table(["Field", "Type", "Meaning"], rows)] : []), ...texts.map((text) => make("pre", {}, text))];
}

/** @param {Item | undefined} content */
function bodies(content) {
  return Object.entries(content || {}).flatMap(([media, { schema = {}, example }]) => [
    make("p", {}, make("code", {}, media), " ", ...(schema.$ref ? typeOf(schema) : [])),
    ...shape(schema, [example]),
  ]);
}

/**
 * @param {string} path
 * @param {string} method
 * @param {Item} operation
 */
function route(path, method, operation) {
  const title = [make("span", { class: "method" }, method.toUpperCase()), make("code", {}, path), ` — ${operation.summary}`];
  /** @type {Child[]} */
  const parts = [prose(operation.description)];
  const parameters = [...(description.paths[path].parameters || []), ...(operation.parameters || [])].map(resolved);
  const rows = parameters.map((given) =>
    [make("code", {}, given.name), given.in, make("span", {}, ...typeOf(given.schema)), meaning(given)]);
  if (rows.length > 0) parts.push(make("h4", {}, "Parameters"), table(["Name", "In", "Type", "Meaning"], rows));
  if (operation.requestBody) parts.push(make("h4", {}, "Request"), ...bodies(operation.requestBody.content));
  const answers = Object.entries(operation.responses).map(([status, response]) => {
    const { description: text, content } = resolved(response);
    return [status, make("div", {}, prose(text), ...bodies(content))];
  });
  parts.push(make("h4", {}, "Responses"), table(["Status", "Meaning"], answers));
  return make("details", { id: operation.operationId }, make("summary", {}, ...title), make("div", { class: "stack" }, ...parts));
}

async function show() {
  description = await (await fetch("assets/openapi.json")).json();
  const { info, tags, paths, components } = description;
  const reference = part("reference");
  reference.append(prose(`Version ${info.version}. ${info.description}`));
  for (const tag of tags) {
    const routes = Object.entries(paths).flatMap(([path, methods]) => Object.entries(methods)
      .filter(([, operation]) => (operation.tags || []).includes(tag.name))
      .map(([method, operation]) => route(path, method, operation)));
    reference.append(make("h2", {}, tag.name), make("div", { class: "card" }, prose(tag.description), ...routes));
  }
  reference.append(make("h2", {}, "Schemas"));
  for (const [name, schema] of Object.entries(components.schemas)) {
    const head = make("div", { class: "row" }, make("h3", {}, name), make("span", { class: "aside" }, ...typeOf(schema)));
    const details = shape(schema, schema.examples || []);
    reference.append(make("section", { id: name, class: "card" }, head, prose(schema.description), ...details));
  }
}

show();
