//! Which requests are answered, and what a browser may do with the answers.

use std::net::IpAddr;

use axum::http::request::Parts;
use axum::http::uri::Authority;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::Response;

use super::Refusal;

const CONTENT_POLICY: &str = "\
default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
base-uri 'none'; form-action 'self'; frame-ancestors 'none'; \
require-trusted-types-for 'script'; trusted-types 'none'";

const POLICY_HEADERS: [(&str, &str); 6] = [
    ("content-security-policy", CONTENT_POLICY),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    // The index may be rebuilt, and licensed text should not stay in a cache.
    ("cache-control", "no-store"),
];

/// The hosts that a request may name. Another site can point its own name at this machine, and a
/// browser would then let it read the replies; it cannot do so with an IP address.
pub(super) struct Hosts {
    takes_any_address: bool,
    names: Vec<String>,
}

impl Hosts {
    pub fn new(listening_on: IpAddr, mut names: Vec<String>) -> Hosts {
        names.push("localhost".into());
        Hosts { takes_any_address: !listening_on.is_loopback(), names }
    }

    /// The port is left aside, since a tunnel changes it.
    pub fn has(&self, authority: &str) -> bool {
        let Ok(parsed) = authority.parse::<Authority>() else { return false };
        let is_known = match parsed.host().trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) if address.is_loopback() || self.takes_any_address => true,
            _ => self.names.iter().any(|name| name.eq_ignore_ascii_case(parsed.host())),
        };
        is_known && !authority.contains('@')
    }
}

pub(super) fn admit(hosts: &Hosts, request: &Parts) -> Result<(), Refusal> {
    let named: Vec<_> = request.headers.get_all(header::HOST).iter().collect();
    let is_own = matches!(named[..], [host] if host.to_str().is_ok_and(|host| hosts.has(host)))
        && request.uri.authority().is_none_or(|authority| hosts.has(authority.as_str()));
    if !is_own {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "this server does not answer to that Host. Use the address that it printed, or start \
             it with --allow-host NAME",
        ));
    }
    // Another site could not read a reply, but it could time it, or keep the server busy.
    if is_from_another_site(request) {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "another site may link to this server, but not load from it",
        ));
    }
    Ok(())
}

/// A link does not count, and a form that is posted does.
fn is_from_another_site(request: &Parts) -> bool {
    let header = |name| request.headers.get(name).map(|value| value.to_str().unwrap_or(""));
    let is_sending = ![Method::GET, Method::HEAD].contains(&request.method);
    match header("sec-fetch-site") {
        Some("cross-site" | "same-site") => {
            is_sending || header("sec-fetch-dest") != Some("document")
        }
        Some("same-origin") => false,
        // Without TLS, a browser sends those headers only to loopback.
        _ => is_sending && has_foreign_origin(request),
    }
}

/// Whether the request says that it comes from a page of another host or port.
pub(super) fn has_foreign_origin(request: &Parts) -> bool {
    let header = |name| request.headers.get(name).map(|value| value.to_str().unwrap_or(""));
    let host_of = |origin| str::split_once(origin, "://").map(|(_, host)| host);
    header("origin").is_some_and(|origin| host_of(origin) != header("host"))
}

pub(super) fn with_policy(mut response: Response) -> Response {
    for (name, value) in POLICY_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
