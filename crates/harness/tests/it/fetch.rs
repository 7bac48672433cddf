//! Where a suite's files come from, against a server of our own on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use sha2::{Digest, Sha256};

use crate::models::{MAXIMUM, MINIMUM};
use crate::sandbox::{Output, Sandbox};

const CACHE: &str = "cache/lpbench/mine";

/// Serves `MAXIMUM`, well or badly according to the first folder in the address.
struct Server {
    address: String,
    requests: Arc<AtomicUsize>,
}

impl Server {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&requests);
        std::thread::spawn(move || {
            let mut kept_waiting = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let earlier = counter.fetch_add(1, Ordering::SeqCst);
                let (status, length, body) = match head[0].split('/').nth(1).unwrap() {
                    "busy" if earlier == 0 => ("503 Service Unavailable", 0, ""),
                    "good" | "busy" => ("200 OK", MAXIMUM.len(), MAXIMUM),
                    "renamed" if head[0].contains("/long-name.mps ") => {
                        ("200 OK", MAXIMUM.len(), MAXIMUM)
                    }
                    "mirror" if head[0].contains("/plan.mps ") => {
                        ("200 OK", MAXIMUM.len(), MAXIMUM)
                    }
                    "other" => ("200 OK", MINIMUM.len(), MINIMUM),
                    "cut" => ("200 OK", MAXIMUM.len(), &MAXIMUM[..40]),
                    "moved" => ("302 Found\r\nLocation: /good/plan.mps", 0, ""),
                    "silent" => {
                        kept_waiting.push(stream);
                        continue;
                    }
                    _ => ("404 Not Found", 0, ""),
                };
                let head =
                    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close");
                let _ = write!(stream, "{head}\r\n\r\n{body}");
            }
        });
        Server { address, requests }
    }

    fn requests(&self) -> usize {
        self.requests.load(Ordering::SeqCst)
    }
}

fn with_manifest(optimum: f64) -> Sandbox {
    let sandbox = Sandbox::new();
    let sha256 = Sha256::digest(MAXIMUM);
    let entry =
        format!("name = 'plan', file = 'plan.mps', optimum = {optimum:?}, sha256 = '{sha256:x}'");
    sandbox.write("suite/mine.toml", format!("sources = ['files']\ninstances = [{{ {entry} }}]"));
    sandbox
}

const RUN: &str = "run --suite suite/mine.toml --solvers simplex --repeats 1";

fn run_from(sandbox: &Sandbox, server: &Server, folders: &[&str], more: &str) -> Output {
    let sources: Vec<_> = folders.iter().map(|name| format!("{}/{name}", server.address)).collect();
    Output::of(sandbox.command(&format!("{RUN} {more}")).env("LPBENCH_SOURCES", sources.join(",")))
}

#[test]
fn a_good_file_is_downloaded_once() {
    for (folder, requests) in [("good", 1), ("moved", 2), ("busy", 2)] {
        let (sandbox, server) = (with_manifest(21.0), Server::start());
        run_from(&sandbox, &server, &[folder], "").exits(0);
        assert_eq!(sandbox.names_in(CACHE), ["plan.mps"]);
        run_from(&sandbox, &server, &[folder], "").exits(0);
        assert_eq!(server.requests(), requests, "{folder}");
    }
}

#[test]
fn a_file_is_found_under_its_published_name_or_its_own() {
    for (folder, requests) in [("renamed", 1), ("mirror", 2)] {
        let (sandbox, server) = (with_manifest(21.0), Server::start());
        let manifest = sandbox.read("suite/mine.toml");
        sandbox.write(
            "suite/mine.toml",
            manifest.replace("optimum", "published_as = 'long-name.mps', optimum"),
        );
        assert!(!run_from(&sandbox, &server, &[folder], "").exits(0).stderr.contains("warning"));
        assert_eq!(
            (sandbox.names_in(CACHE), server.requests()),
            (vec!["plan.mps".into()], requests)
        );
    }
}

#[test]
fn a_bad_download_leaves_nothing_in_the_cache() {
    for (folder, words) in
        [("other", "wrong checksum"), ("cut", "broke off"), ("gone", "404"), ("silent", "timeout")]
    {
        let sandbox = with_manifest(21.0);
        run_from(&sandbox, &Server::start(), &[folder], "").exits(2).says("plan.mps").says(words);
        assert_eq!(sandbox.names_in(CACHE), [""; 0]);
    }
}

#[test]
fn an_https_source_is_spoken_to_in_tls() {
    const HANDSHAKE: u8 = 22;
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let source = format!("https://{}", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let mut first = [0];
        listener.accept().unwrap().0.read_exact(&mut first).unwrap();
        first
    });
    let sandbox = with_manifest(21.0);
    Output::of(sandbox.command(RUN).env("LPBENCH_SOURCES", source)).exits(2).says("plan.mps");
    assert_eq!(server.join().unwrap(), [HANDSHAKE]);
}

#[test]
fn a_later_source_makes_up_for_an_earlier_one_and_for_a_damaged_cache() {
    let sandbox = with_manifest(21.0);
    sandbox.write(&format!("{CACHE}/plan.mps"), "damaged");
    run_from(&sandbox, &Server::start(), &["gone", "good"], "").exits(0).says("wrong checksum");
    assert_eq!(std::fs::read_to_string(sandbox.path(CACHE).join("plan.mps")).unwrap(), MAXIMUM);
}

#[test]
fn offline_asks_no_server() {
    let server = Server::start();
    run_from(&with_manifest(21.0), &server, &["good"], "--offline").exits(2).says("--offline");
    assert_eq!(server.requests(), 0);
}

#[test]
fn the_users_data_comes_before_the_cache() {
    let sandbox = with_manifest(21.0);
    sandbox.write("data/mine/plan.mps", MAXIMUM);
    sandbox.write(&format!("{CACHE}/plan.mps"), "damaged");
    let output = Output::of(sandbox.command(RUN).env("LPBENCH_DATA", "data")).exits(0);
    assert!(!output.stderr.contains("checksum"), "{}", output.stderr);
}

#[test]
fn a_warning_names_a_suites_file_without_its_place() {
    let (sandbox, text) = (Sandbox::new(), "min\nx\nst\ngenerals\nx\nend");
    sandbox.write("plan.lp", text);
    let sha256 = Sha256::digest(text);
    sandbox
        .write("mine.toml", format!("instances = [{{ file = 'plan.lp', sha256 = '{sha256:x}' }}]"));
    sandbox
        .lpbench("run mine.toml --repeats 1")
        .exits(0)
        .says("warning: plan.lp: line 5: integrality");
}

#[test]
fn a_manifests_folder_is_relative_to_the_manifest() {
    let sandbox = with_manifest(21.0);
    sandbox.write("suite/files/plan.mps", MAXIMUM);
    Output::of(sandbox.command(RUN).env_remove("LPBENCH_SOURCES")).exits(0);
    assert_eq!(sandbox.names_in(CACHE), ["plan.mps"]);
}

#[test]
fn a_server_without_netlib_is_not_asked_for_every_file() {
    let (sandbox, server) = (Sandbox::new(), Server::start());
    let sources = format!("{}/{{suite}}", server.address);
    let output = Output::of(sandbox.command("run --suite netlib").env("LPBENCH_SOURCES", sources));
    output.exits(2).says(&format!("{}/netlib/", server.address));
    assert!((1..=8).contains(&server.requests()));
}

#[test]
fn a_built_in_claim_against_the_known_optimum_exits_with_1() {
    let sandbox = with_manifest(22.0);
    run_from(&sandbox, &Server::start(), &["good"], "--proof-budget 0")
        .exits(1)
        .says("known optimum");
    let run = &sandbox.results()["runs"][0];
    assert!(run["status"] == "optimal" && run["verified"] == false, "{run}");
    crate::sandbox::assert_near(&run["objective_error"], 1.0 / 22.0);
}

#[test]
fn fetch_fills_the_cache_for_a_run_offline() {
    let (sandbox, server) = (with_manifest(21.0), Server::start());
    let fetch = |folder: &str| {
        let source = format!("{}/{folder}", server.address);
        Output::of(
            sandbox.command("fetch suite/mine.toml generated").env("LPBENCH_SOURCES", source),
        )
    };
    fetch("other").exits(2).says("wrong checksum");
    fetch("good").exits(0).prints("mine: 1 of 1 files are in").prints("nothing to fetch");
    sandbox.lpbench(&format!("{RUN} --offline")).exits(0);
    sandbox.lpbench("fetch kenington").exits(2).says("did you mean `kennington`?");
}

#[test]
fn fetch_copies_the_users_data_and_fails_without_a_cache() {
    let sandbox = with_manifest(21.0);
    sandbox.write("data/mine/plan.mps", MAXIMUM);
    let mut fetch = sandbox.command("fetch suite/mine.toml");
    Output::of(fetch.env("LPBENCH_DATA", "data")).exits(0);
    assert_eq!(sandbox.names_in(CACHE), ["plan.mps"]);
    Output::of(fetch.env("LPBENCH_CACHE", "suite/mine.toml"))
        .exits(2)
        .says("cannot write to the cache");
}

#[test]
fn a_manifest_needs_only_files_and_then_uses_them_in_place() {
    let sandbox = Sandbox::new();
    let manifest =
        "\u{FEFF}instances = [{ file = './plan.mps', optimum = 21 }, { file = 'old/b.mps' }]\r\n";
    sandbox.write("suite/mine.toml", manifest);
    sandbox.write("suite/old/b.mps", MINIMUM);
    sandbox.write("suite/plan.mps", MAXIMUM);
    let run = "run suite/mine.toml --solvers simplex --repeats 1 --proof-budget 0";
    sandbox.lpbench(run).exits(0);
    let instances = &sandbox.results()["instances"];
    assert!(instances[0]["name"] == "plan" && instances[0]["optimum"] == 21.0, "{instances}");
    assert!(instances[1]["name"] == "b" && instances[1]["sha256"].is_string(), "{instances}");
    sandbox.write("suite/plan.mps", MINIMUM);
    sandbox.lpbench(run).exits(1).says("known optimum");
    assert_eq!(sandbox.names_in(CACHE), [""; 0]);
}

#[test]
fn nothing_is_downloaded_without_a_checksum() {
    let (sandbox, server) = (Sandbox::new(), Server::start());
    sandbox.write("suite/mine.toml", "sources = ['files']\ninstances = [{ file = 'plan.mps' }]");
    run_from(&sandbox, &server, &["good"], "").exits(2).says("needs the file's `sha256`");
    assert_eq!(server.requests(), 0);
}

#[test]
fn a_faulty_manifest_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    for (entries, words) in [
        ("", "lists no instances"),
        ("{ file = 'a.mps' }, { file = 'b/a.lp' }", "listed twice"),
        ("{ file = '../a.mps' }", "outside"),
        ("{ file = 'a.mps', optimun = 1 }", "optimun"),
        ("{ file = 'a.mps', status = 'crashed' }", "is not optimal, infeasible or unbounded"),
        ("{ file = 'a.mps', status = 'infeasible', optimum = 1 }", "contradicts"),
    ] {
        sandbox.write("mine.toml", format!("instances = [{entries}]"));
        sandbox.lpbench("fetch mine.toml").exits(2).says("mine.toml").says(words);
    }
}
