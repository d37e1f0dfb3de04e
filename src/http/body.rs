//! Receiving a request's body, within limits of size and time, and telling JSON from plain text.

use super::state::admit;
use super::{Problem, Service};
use axum::body::HttpBody;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use futures_util::StreamExt;
use serde::de::DeserializeOwned;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::{Instant, timeout_at};

/// Only a few bodies above this size are held at once.
const LARGE_BYTES: usize = 256 << 10;

/// Each of these many bytes buys a client one more second.
const SLOWEST_BYTES_PER_SECOND: f64 = 32_768.0;

pub(super) struct Body {
    pub bytes: Vec<u8>,
    declared_json: bool,
    /// Keep it for as long as the bytes, or what is made of them.
    pub room: Option<OwnedSemaphorePermit>,
}

impl FromRequest<Arc<Service>> for Body {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        let (head, body) = request.into_parts();
        let header = |name| {
            let value = head.headers.get(name).and_then(|value| value.to_str().ok());
            value.unwrap_or_default().to_ascii_lowercase()
        };
        let kind = header(CONTENT_TYPE);
        if kind.starts_with("multipart/") || !matches!(&*header(CONTENT_ENCODING), "" | "identity")
        {
            let detail =
                "send JSON or plain text, uncompressed; with curl, use --data-binary @FILE";
            return Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "media_type", detail));
        }
        let declared_json =
            kind.split(';').next().is_some_and(|kind| kind.trim().ends_with("json"));
        let (most, patience) = (service.policy.limits.max_text_bytes, service.access.patience);
        if body.size_hint().lower() > most as u64 {
            return Err(too_large(most));
        }

        let (mut bytes, mut room, mut start) = (Vec::new(), None, Instant::now());
        let mut chunks = body.into_data_stream();
        loop {
            let earned = Duration::from_secs_f64(bytes.len() as f64 / SLOWEST_BYTES_PER_SECOND);
            let deadline = Instant::now().min(start + earned) + patience;
            let chunk = match timeout_at(deadline, chunks.next()).await {
                Ok(Some(Ok(chunk))) => chunk,
                Ok(Some(Err(_))) => return Err(Problem::bad_request("the body was cut short")),
                Ok(None) => return Ok(Self { bytes, declared_json, room }),
                Err(_) => {
                    let detail = "the body arrived too slowly";
                    return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, "slow_client", detail));
                }
            };
            if bytes.len() + chunk.len() > most {
                return Err(too_large(most));
            }
            bytes.extend_from_slice(&chunk);
            if bytes.len() > LARGE_BYTES && room.is_none() {
                room = Some(admit(&service.uploads).await?);
                start = Instant::now();
            }
        }
    }
}

impl Body {
    /// Whether it is declared as JSON, or starts as a JSON object does and no polynomial can.
    pub(super) fn is_json(&self) -> bool {
        // Passing over all but visible ASCII sees through byte-order marks and UTF-16.
        let mut visible = self.bytes.iter().filter(|byte| byte.is_ascii_graphic());
        self.declared_json || (visible.next(), visible.next()) == (Some(&b'{'), Some(&b'"'))
    }

    /// It takes time in proportion to the body, so call it on a blocking thread.
    pub(super) fn json<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        let text = chisini_notation::decode(&self.bytes);
        // serde would also fill a struct from an array.
        if !text.trim_start().starts_with('{') {
            return Err(Problem::bad_request(
                "the body must be a JSON object; a polynomial alone goes as text/plain",
            ));
        }
        serde_json::from_str(&text).map_err(|error| {
            Problem::bad_request(format!("the JSON body is not valid: {}", abridge(&error)))
        })
    }
}

/// serde quotes a misplaced value in full, and it may be a polynomial of megabytes.
fn abridge(error: &serde_json::Error) -> String {
    let message = error.to_string();
    if message.len() <= 400 {
        return message;
    }
    let (head, tail) =
        (message.floor_char_boundary(100), message.floor_char_boundary(message.len() - 250));
    format!("{}…{}", &message[..head], &message[tail..])
}

fn too_large(most: usize) -> Problem {
    let detail = format!("the body is longer than {most} bytes, the service's --max-body");
    Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "limit_exceeded", detail)
}
