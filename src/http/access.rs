//! Who may ask: the bearer token, and the checks that keep other sites out of a user's browser.

use super::Problem;
use axum::http::header::{self, HeaderMap};
use axum::http::uri::Authority;
use axum::http::{Method, StatusCode};
use sha2::{Digest, Sha256};
use std::net::IpAddr;
use std::time::Duration;

pub(crate) struct Access {
    /// Hashes are compared, so the time that it takes says nothing of the token.
    token_hash: Option<Vec<u8>>,
    hosts: Vec<String>,
    /// How long a client may be silent.
    pub(super) patience: Duration,
}

impl Access {
    pub(crate) fn new(token: Option<&str>, hosts: Vec<String>, patience: Duration) -> Self {
        Self { token_hash: token.map(|token| Sha256::digest(token).to_vec()), hosts, patience }
    }

    pub(super) fn check(&self, method: &Method, headers: &HeaderMap) -> Result<(), Problem> {
        let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let host = text("host");
        let own_origin = match (text("sec-fetch-site"), text("origin")) {
            (Some("same-origin" | "none"), _) => true,
            // A link may be followed: the other site cannot read the page that opens.
            (Some(_), _) => method == Method::GET && text("sec-fetch-dest") == Some("document"),
            (None, Some(origin)) => origin.split_once("://").is_some_and(|(_, authority)| {
                // A proxy may drop the port from `Host`, and then the operator must vouch for it.
                let vouched = self.hosts.iter().filter(|allowed| allowed.contains(':'));
                let mut own = host.into_iter().chain(vouched.map(String::as_str));
                own.any(|own| own.eq_ignore_ascii_case(authority))
            }),
            (None, None) => true,
        };
        if !own_origin {
            let detail = "pages from other origins may not use this service; \
                a proxy must pass the Host header on with its port";
            return Err(Problem::new(StatusCode::FORBIDDEN, "cross_origin", detail));
        }
        let Some(expected) = &self.token_hash else {
            return if host.is_none_or(|host| self.knows(host)) {
                Ok(())
            } else {
                Err(unknown_host())
            };
        };
        let credentials = text(header::AUTHORIZATION.as_str()).and_then(|all| all.split_once(' '));
        let token = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        if token.is_some_and(|(_, token)| Sha256::digest(token.trim())[..] == expected[..]) {
            return Ok(());
        }
        let detail = "send the service's token as Authorization: Bearer TOKEN";
        Err(Problem::new(StatusCode::UNAUTHORIZED, "unauthorized", detail))
    }

    /// A site can point its own name at this address and so become the same origin (DNS
    /// rebinding). It cannot do that with an address, `localhost` or a name without a dot.
    fn knows(&self, host: &str) -> bool {
        let name_of =
            |host: &str| Some(host.parse::<Authority>().ok()?.host().to_ascii_lowercase());
        let Some(name) = name_of(host) else { return false };
        name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || !name.contains('.')
            || name.ends_with(".localhost")
            || self.hosts.iter().any(|allowed| name_of(allowed.trim()).as_ref() == Some(&name))
    }
}

fn unknown_host() -> Problem {
    let detail = "the service does not know this host name; start it with --allow-host or --token";
    Problem::new(StatusCode::FORBIDDEN, "unknown_host", detail)
}
