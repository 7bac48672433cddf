//! One HTTP request for a file or for the rest of it, and what kind of failure it met.

use std::io::{Read, Write};
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};

use anyhow::{Error, anyhow};
use ureq::http::{Response, StatusCode};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::draft::Draft;
use super::proxy;

/// How long a transfer that has begun may stall.
const STALL: Duration = Duration::from_secs(20);
const LARGEST_DOWNLOAD: u64 = 8 << 30;

/// Why a request did not bring the whole file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Nothing came back from the server.
    Silence,
    /// The server is busy or faulty, and may have said how long to wait.
    Busy(Option<Duration>),
    /// The transfer broke off. The draft holds what arrived.
    Cut,
    /// What arrived is another file.
    Damaged,
    Absent,
    /// Asking again would change nothing.
    Final,
}

pub struct Failure {
    pub kind: Kind,
    pub error: Error,
}

impl Kind {
    pub fn of(self, error: impl Into<Error>) -> Failure {
        Failure { kind: self, error: error.into() }
    }
}

/// It is set up at the first request, since most runs make none.
#[derive(Default)]
pub struct Client(OnceLock<Agent>);

impl Client {
    /// Adds what `draft` lacks of the file at `url`. `patience` is for each step up to the reply.
    pub fn get(&self, url: &str, draft: &mut Draft, patience: Duration) -> Result<(), Failure> {
        let (variable, proxy) = proxy::of(url).map_err(|error| Kind::Final.of(error))?.unzip();
        let held = draft.length();
        let mut request = (self.0.get_or_init(agent).get(url).config())
            .proxy(proxy)
            .timeout_resolve(Some(patience))
            .timeout_connect(Some(patience))
            .timeout_recv_response(Some(patience))
            .build();
        if held > 0 {
            request = request.header("Range", format!("bytes={held}-"));
        }
        let response = request.call().map_err(|error| without_reply(error, variable))?;
        check_status(&response)?;
        let start = format!("bytes {held}-");
        let is_rest = response.status() == StatusCode::PARTIAL_CONTENT
            && header(&response, "Content-Range").is_some_and(|range| range.starts_with(&start));
        if !is_rest {
            draft.clear().map_err(|error| Kind::Final.of(error))?;
        }
        copy(response.into_body(), draft)
    }
}

fn agent() -> Agent {
    // ring builds in seconds. The default of rustls is aws-lc, a large C library.
    #[allow(deprecated, reason = "ring lacks post-quantum secrecy, which public files do not need")]
    let cryptography = rustls::crypto::ring::default_provider().into();
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(cryptography)
        .root_certs(trusted_roots());
    Agent::config_builder()
        .tls_config(tls.build())
        .http_status_as_error(false)
        .timeout_per_read(Some(STALL))
        .user_agent(concat!("lpbench/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent()
}

/// The system's, which hold an office proxy's own, and Mozilla's for a system that has none.
fn trusted_roots() -> RootCerts {
    let system = rustls_native_certs::load_native_certs().certs;
    let all = system.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    all.map(|root| Certificate::from_der(root).to_owned()).into()
}

fn without_reply(error: ureq::Error, proxy_variable: Option<String>) -> Failure {
    let tls = match &error {
        ureq::Error::Rustls(tls) => Some(tls),
        ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    let route = proxy_variable.map(|name| format!(" (through the proxy in {name})"));
    let text = format!("{error}{}", route.unwrap_or_default());
    match (tls, &error) {
        (Some(rustls::Error::InvalidCertificate(_)), _) => Kind::Final.of(anyhow!(
            "{text}; if you trust its issuer, add that to the system's certificates or name it in \
             SSL_CERT_FILE"
        )),
        (_, ureq::Error::TooManyRedirects | ureq::Error::RedirectFailed) => {
            Kind::Final.of(anyhow!(text))
        }
        _ => Kind::Silence.of(anyhow!(text)),
    }
}

fn check_status(response: &Response<Body>) -> Result<(), Failure> {
    let wait = header(response, "Retry-After").and_then(|when| time_until(when, response));
    let kind = match response.status().as_u16() {
        200..300 => return Ok(()),
        404 | 410 => Kind::Absent,
        // The draft is longer than the file.
        416 => Kind::Damaged,
        408 | 425 | 429 | 500.. => Kind::Busy(wait),
        // GitHub marks its rate limit so.
        403 if wait.is_some() => Kind::Busy(wait),
        _ => Kind::Final,
    };
    Err(kind.of(anyhow!("HTTP status {}", response.status())))
}

/// `when` is a number of seconds, or a date by the server's own clock.
fn time_until(when: &str, response: &Response<Body>) -> Option<Duration> {
    if let Ok(seconds) = when.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = |text| httpdate::parse_http_date(text).ok();
    let now = header(response, "Date").and_then(date).unwrap_or_else(SystemTime::now);
    Some(date(when)?.duration_since(now).unwrap_or_default())
}

fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok().map(str::trim)
}

/// Unlike `io::copy`, it tells a full disk from a broken connection.
fn copy(body: Body, draft: &mut Draft) -> Result<(), Failure> {
    let (mut reader, mut buffer) = (body.into_reader(), vec![0; 1 << 16]);
    while draft.length() <= LARGEST_DOWNLOAD {
        let count = (reader.read(&mut buffer))
            .map_err(|error| Kind::Cut.of(Error::new(error).context("the transfer broke off")))?;
        if count == 0 {
            return Ok(());
        }
        (draft.file.write_all(&buffer[..count])).map_err(|error| {
            Kind::Final.of(Error::new(error).context("cannot write to the cache"))
        })?;
    }
    Err(Kind::Final.of(anyhow!("the file is over {LARGEST_DOWNLOAD} bytes long")))
}
