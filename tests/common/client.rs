//! An HTTP client that holds every reply to `openapi.yaml`.

use super::{PATIENCE, description, eventually};
use serde_json::Value;
use std::io::Read;
use ureq::http::{HeaderMap, Request, Response};

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    /// Empty if it is absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|_| panic!("not JSON: {}", self.text()))
    }

    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    /// The detail of a refusal with this status and code.
    #[track_caller]
    pub fn problem(self, status: u16, code: &str) -> String {
        let problem = self.expect(status).json();
        assert_eq!(problem["code"], code, "{problem}");
        problem["detail"].as_str().unwrap().into()
    }
}

#[derive(Clone)]
pub struct Client {
    /// `host:port`.
    pub address: String,
    agent: ureq::Agent,
    headers: Vec<(String, String)>,
}

impl Client {
    pub fn new(address: &str) -> Self {
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        // The server closes idle connections, which a slow test would then trip over.
        let config = config.timeout_global(Some(2 * PATIENCE)).max_idle_connections(0);
        Self { address: address.into(), agent: config.build().into(), headers: Vec::new() }
    }

    /// A client that also sends this header.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name.into(), value.into()));
        client
    }

    /// A client that waits for jobs to end.
    pub fn waiting(&self) -> Self {
        self.with("prefer", &format!("wait={}", PATIENCE.as_secs()))
    }

    /// The reply with its body unread.
    pub fn open(
        &self,
        method: &str,
        path: &str,
        body: &[u8],
    ) -> Result<Response<ureq::Body>, ureq::Error> {
        let request =
            Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let request =
            self.headers.iter().fold(request, |request, (name, value)| request.header(name, value));
        match method {
            "POST" | "PUT" | "PATCH" => self.agent.run(request.body(body)?),
            _ => self.agent.run(request.body(())?),
        }
    }

    /// Fails only if the connection does.
    pub fn try_send(&self, method: &str, path: &str, body: &[u8]) -> Result<Reply, ureq::Error> {
        let (head, stream) = self.open(method, path, body)?.into_parts();
        let mut reply =
            Reply { status: head.status.as_u16(), headers: head.headers, body: Vec::new() };
        stream.into_reader().read_to_end(&mut reply.body)?;
        description::check(method, path, &reply);
        Ok(reply)
    }

    pub fn send(&self, method: &str, path: &str, body: &[u8]) -> Reply {
        self.try_send(method, path, body).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, b"")
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.with("content-type", "application/json").send(
            "POST",
            path,
            body.to_string().as_bytes(),
        )
    }

    pub fn post_text(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.with("content-type", "text/plain").send("POST", path, body.as_ref())
    }

    /// Submits a job, and returns its path.
    #[track_caller]
    pub fn submit(&self, request: &Value) -> String {
        self.post("/v1/jobs", request).expect(202).header("location").into()
    }

    /// Submits a job, and returns it once it has ended.
    #[track_caller]
    pub fn solve(&self, request: &Value) -> Value {
        self.waiting().post("/v1/jobs", request).expect(200).json()
    }

    #[track_caller]
    pub fn job(&self, path: &str) -> Value {
        self.get(path).expect(200).json()
    }

    /// The job at `path` once it has ended.
    #[track_caller]
    pub fn ended(&self, path: &str) -> Value {
        self.waiting().job(path)
    }

    #[track_caller]
    pub fn wait_for_status(&self, path: &str, status: &str) -> Value {
        eventually(&format!("the job is {status}"), || {
            let job = self.job(path);
            assert!(job["status"] == status || job["finished_at"].is_null(), "it ended: {job}");
            (job["status"] == status).then_some(job)
        })
    }
}
