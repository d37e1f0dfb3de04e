//! Compares replies with `openapi.yaml`.
//!
//! It is stricter than JSON Schema in one way: a field that is not described is a fault.

use super::Reply;
use serde_json::Value;
use std::sync::LazyLock;

pub static DESCRIPTION: LazyLock<Value> =
    LazyLock::new(|| serde_norway::from_str(include_str!("../../openapi.yaml")).unwrap());

pub fn resolve(node: &Value) -> &Value {
    match node["$ref"].as_str() {
        Some(reference) => resolve(DESCRIPTION.pointer(&reference[1..]).expect(reference)),
        None => node,
    }
}

/// Panics unless the reply's status, headers, media type and body are as described.
pub fn check(method: &str, target: &str, reply: &Reply) {
    let path = target.split('?').next().unwrap();
    let fits = |template: &str| {
        let mut pairs = template.split('/').zip(path.split('/'));
        template.split('/').count() == path.split('/').count()
            && pairs.all(|(pattern, part)| pattern == part || pattern.starts_with('{'))
    };
    let item =
        DESCRIPTION["paths"].as_object().unwrap().iter().find(|(template, _)| fits(template));
    let place = format!("{method} {path} {}", reply.status);
    let Some(operation) = item.and_then(|(_, item)| item.get(method.to_lowercase())) else {
        return assert!(reply.status >= 400, "{place} is not described");
    };
    let response = operation["responses"].get(reply.status.to_string());
    let response = response.unwrap_or_else(|| panic!("{place} is not described: {}", reply.text()));
    let response = resolve(response);
    for name in response["headers"].as_object().into_iter().flat_map(|headers| headers.keys()) {
        assert!(reply.headers.contains_key(name), "{place} lacks {name}");
    }
    let Some(content) = response.get("content") else {
        return assert!(reply.body.is_empty(), "{place} has a body");
    };
    let kind = reply.header("content-type").split(';').next().unwrap();
    let media = content.get(kind).unwrap_or_else(|| panic!("{place} is not described as {kind}"));
    if kind.ends_with("json") {
        conforms(&reply.json(), &media["schema"])
            .unwrap_or_else(|fault| panic!("{place}: {fault}"));
    }
}

pub fn conforms(value: &Value, schema: &Value) -> Result<(), String> {
    let schema = resolve(schema);
    let list = |key: &str| match &schema[key] {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().collect(),
        single => vec![single],
    };
    let options = [list("anyOf"), list("oneOf")].concat();
    let faults: Vec<_> =
        options.iter().filter_map(|option| conforms(value, option).err()).collect();
    if !options.is_empty() && faults.len() == options.len() {
        return Err(faults.join(", and "));
    }
    let is = |kind: &&Value| match value {
        Value::Null => *kind == "null",
        Value::Bool(_) => *kind == "boolean",
        Value::Number(number) => *kind == "number" || *kind == "integer" && !number.is_f64(),
        Value::String(_) => *kind == "string",
        Value::Array(_) => *kind == "array",
        Value::Object(_) => *kind == "object",
    };
    if !list("type").is_empty() && !list("type").iter().any(is) {
        return Err(format!("is not of type {}", schema["type"]));
    }
    if !list("enum").is_empty() && !list("enum").contains(&value) {
        return Err(format!("{value} is none of {}", schema["enum"]));
    }
    if let (Some(fields), Some(properties)) = (value.as_object(), schema.get("properties")) {
        let mut required = list("required").into_iter().filter_map(Value::as_str);
        if let Some(name) = required.find(|name| !fields.contains_key(*name)) {
            return Err(format!("lacks {name}"));
        }
        for (name, field) in fields {
            let property = properties.get(name).ok_or(format!("{name} is not described"))?;
            conforms(field, property).map_err(|fault| format!("{name}: {fault}"))?;
        }
    }
    value.as_array().into_iter().flatten().try_for_each(|item| conforms(item, &schema["items"]))
}
