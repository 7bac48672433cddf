//! Downloads over a bad network, through proxies and under a private certificate, all on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use lpbench_testkit::needs;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use sha2::{Digest, Sha256};

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox};

/// The head of each request, in lower case, and when it came.
type Requests = Arc<Mutex<Vec<(String, Instant)>>>;

/// Listens on loopback, and returns the address.
fn listen(mut serve: impl FnMut(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || listener.incoming().flatten().for_each(&mut serve));
    address
}

fn read_head(stream: impl Read) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines.take_while(|line| !line.is_empty()).map(|line| line.to_lowercase() + "\n").collect()
}

fn reply(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
}

fn whole() -> String {
    reply("200 OK", MAXIMUM.len(), MAXIMUM)
}

/// A server whose reply depends on how many requests came before, and on the request's head.
fn server(script: impl Fn(usize, &str) -> String + Send + 'static) -> (String, Requests) {
    let requests = Requests::default();
    let log = Arc::clone(&requests);
    let address = listen(move |mut stream| {
        let (head, mut log) = (read_head(&stream), log.lock().unwrap());
        log.push((head.clone(), Instant::now()));
        let _ = stream.write_all(script(log.len() - 1, &head).as_bytes());
    });
    (format!("http://{address}"), requests)
}

/// The suite `mine.toml` has the files `0.mps`, `1.mps` and so on.
fn with_files(count: usize) -> Sandbox {
    let sha256 = Sha256::digest(MAXIMUM);
    let entries: String =
        (0..count).map(|k| format!("{{ file = '{k}.mps', sha256 = '{sha256:x}' }},")).collect();
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", format!("sources = ['files']\ninstances = [{entries}]"));
    sandbox
}

fn fetch(sandbox: &Sandbox, source: &str, variables: &[(&str, &str)]) -> Output {
    let mut command = sandbox.command("fetch mine.toml");
    Output::of(command.env("LPBENCH_SOURCES", source).envs(variables.iter().copied()))
}

#[test]
fn each_kind_of_passing_fault_is_retried_after_a_growing_pause() {
    let (source, requests) = server(|earlier, _| match earlier {
        0 => String::new(),
        1 => reply("502 Bad Gateway", 0, ""),
        2 => reply("200 OK", 5, "login"),
        _ => whole(),
    });
    fetch(&with_files(1), &source, &[]).exits(0).says("502 Bad Gateway; trying again");
    let requests = requests.lock().unwrap();
    let pauses = requests.windows(2).map(|pair| pair[1].1 - pair[0].1);
    assert!(pauses.zip([500, 1000, 2000]).all(|(pause, least)| pause.as_millis() >= least));
    assert_eq!(requests.len(), 4);
}

#[test]
fn retry_after_is_obeyed_unless_it_is_too_long() {
    let by_date =
        "Date: Mon, 01 Jan 2001 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2001 00:00:02 GMT";
    for header in ["Retry-After: 2", by_date] {
        let busy = reply(&format!("429 Too Many Requests\r\n{header}"), 0, "");
        let (source, requests) =
            server(move |earlier, _| if earlier == 0 { busy.clone() } else { whole() });
        fetch(&with_files(1), &source, &[]).exits(0);
        let requests = requests.lock().unwrap();
        assert!(requests[1].1 - requests[0].1 >= Duration::from_secs(2));
    }
    let (source, requests) = server(|_, _| reply("503 Unavailable\r\nRetry-After: 86400", 0, ""));
    fetch(&with_files(20), &source, &[]).exits(2).says("it asks for a wait of");
    assert!(requests.lock().unwrap().len() <= 4);
}

#[test]
fn a_broken_transfer_goes_on_where_it_stopped_if_the_server_can() {
    let length = MAXIMUM.len();
    let rest = format!("206 Partial Content\r\nContent-Range: bytes 40-{}/{length}", length - 1);
    for second in [reply(&rest, length - 40, &MAXIMUM[40..]), whole()] {
        let replies = [reply("200 OK", length, &MAXIMUM[..40]), second];
        let (source, requests) = server(move |earlier, _| replies[earlier].clone());
        fetch(&with_files(1), &source, &[]).exits(0);
        assert!(requests.lock().unwrap()[1].0.contains("range: bytes=40-\n"));
    }
}

#[test]
fn a_file_that_is_missing_costs_no_other() {
    let (source, requests) =
        server(|earlier, head| match head.contains("/0.mps") && earlier < 12 {
            true => reply("404 Not Found", 0, ""),
            false => whole(),
        });
    let sandbox = with_files(12);
    fetch(&sandbox, &source, &[]).exits(2).says("0.mps").says("11 of 12 files are at hand");
    fetch(&sandbox, &source, &[]).exits(0);
    assert_eq!(requests.lock().unwrap().len(), 13);
}

#[test]
fn the_generated_suite_stands_in_only_if_no_source_can_be_reached() {
    let sandbox = Sandbox::new();
    let run = |source: &str| {
        let mut run = sandbox
            .command("run --solvers simplex --repeats 1 --proof-budget 0 --time-limit 0.01s");
        Output::of(run.env("LPBENCH_SOURCES", source))
    };
    run(&server(|_, _| reply("404 Not Found", 0, "")).0).exits(2).says("--suite generated");
    assert!(!sandbox.path("reports").exists());
    run(&format!("http://{}", listen(drop))).exits(0).says("running the `generated` suite instead");
}

#[test]
fn http_and_socks_proxies_are_used_unless_no_proxy_says_otherwise() {
    // Each proxy answers by itself, so the source is asked only if the proxy is passed by.
    let answer = |mut stream: TcpStream| {
        read_head(&stream);
        stream.write_all(whole().as_bytes()).unwrap();
    };
    let http = listen(move |mut stream| {
        assert!(read_head(&stream).starts_with("connect 127.0.0.1:"));
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        answer(stream);
    });
    let socks = listen(move |mut stream| {
        for reply in [&[5, 0][..], &[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]] {
            let mut request = [0; 300];
            assert!(stream.read(&mut request).unwrap() > 0 && request[0] == 5);
            stream.write_all(reply).unwrap();
        }
        answer(stream);
    });
    let (source, requests) = server(|_, _| whole());
    let (socks5, socks5h) = (format!("socks5://{socks}"), format!("socks5h://{socks}"));
    for variable in [("http_proxy", &*http), ("ALL_PROXY", &socks5), ("all_proxy", &socks5h)] {
        fetch(&with_files(1), &source, &[variable]).exits(0);
        assert_eq!(requests.lock().unwrap().len(), 0, "{variable:?}");
    }
    fetch(&with_files(1), &source, &[("http_proxy", &http), ("no_proxy", "a, 127.0.0.0/8")])
        .exits(0);
    assert_eq!(requests.lock().unwrap().len(), 1);

    let wrong = [("http_proxy", "gopher://me:secret@127.0.0.1")];
    let output =
        fetch(&with_files(1), &source, &wrong).exits(2).says("http_proxy is no proxy's address");
    assert!(!output.stderr.contains("secret"));
}

#[needs("openssl")]
#[test]
fn a_certificate_that_the_system_trusts_is_trusted_and_no_other() {
    let sandbox = with_files(1);
    let make = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
    sandbox
        .other("openssl", &format!("{make} -subj /CN=office -keyout office.key -out office.pem"));
    let leaf = "-subj /CN=server -keyout server.key -out server.pem -CA office.pem -CAkey office.key \
                -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    sandbox.other("openssl", &format!("{make} {leaf}"));

    let certificate = CertificateDer::from_pem_file(sandbox.path("server.pem")).unwrap();
    let key = PrivateKeyDer::from_pem_file(sandbox.path("server.key")).unwrap();
    #[allow(deprecated, reason = "it is the provider that lpbench is built with")]
    let provider = rustls::crypto::ring::default_provider().into();
    let config = rustls::ServerConfig::builder_with_provider(provider);
    let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![certificate], key).unwrap());
    let address = listen(move |stream| {
        let connection = rustls::ServerConnection::new(Arc::clone(&config)).unwrap();
        let mut stream = rustls::StreamOwned::new(connection, stream);
        read_head(&mut stream);
        let _ = stream.write_all(whole().as_bytes());
    });
    let source = format!("https://{address}");
    fetch(&sandbox, &source, &[]).exits(2).says("certificate").says("SSL_CERT_FILE");
    fetch(&sandbox, &source, &[("SSL_CERT_FILE", "office.pem")]).exits(0);
}
