//! Which proxy an address goes through. The variables mean what they do to curl.

use std::net::IpAddr;

use anyhow::{Result, anyhow};
use ureq::Proxy;
use ureq::http::Uri;

/// The proxy for `url`, with the name of the variable that gives it.
pub fn of(url: &str) -> Result<Option<(String, Proxy)>> {
    choose(url, |name| std::env::var(name).ok())
}

fn choose(url: &str, lookup: impl Fn(&str) -> Option<String>) -> Result<Option<(String, Proxy)>> {
    let variable = |name: &str| {
        let mut spellings = [name.to_owned(), name.to_uppercase()].into_iter();
        spellings.find_map(|name| {
            let value = lookup(&name)?.trim().to_owned();
            (!value.is_empty()).then_some((name, value))
        })
    };
    let uri: Uri = url.parse()?;
    let host = uri.host().unwrap_or("").trim_matches(['[', ']']).to_lowercase();
    let is_exempt = variable("no_proxy").is_some_and(|(_, list)| {
        list.to_lowercase().split([',', ' ']).any(|entry| covers(entry, &host, uri.port_u16()))
    });
    let own = format!("{}_proxy", uri.scheme_str().unwrap_or("http"));
    let Some((name, value)) =
        variable(&own).or_else(|| variable("all_proxy")).filter(|_| !is_exempt)
    else {
        return Ok(None);
    };
    // The value is not shown, since it may hold a password.
    let proxy = Proxy::new(&value).map_err(|_| {
        anyhow!("{name} is no proxy's address, such as http://host:3128 or socks5h://host:1080")
    })?;
    Ok(Some((name, proxy)))
}

/// Whether an entry of `no_proxy` is `*`, the host, a domain above it, or a network that holds it.
fn covers(entry: &str, host: &str, port: Option<u16>) -> bool {
    let entry = port.and_then(|port| entry.strip_suffix(&format!(":{port}"))).unwrap_or(entry);
    if let Ok(address) = host.parse() {
        return entry == "*" || is_in_network(address, entry).unwrap_or(false);
    }
    let domain = entry.trim_start_matches('*').trim_matches('.');
    let is_within = |before: &str| before.is_empty() || before.ends_with('.');
    entry == "*" || !domain.is_empty() && host.strip_suffix(domain).is_some_and(is_within)
}

/// `network` is an address, or one with a prefix length as in `10.0.0.0/8`.
fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (base, length) = network.split_once('/').unwrap_or((network, "128"));
    let (differences, width) = match (address, base.trim_matches(['[', ']']).parse().ok()?) {
        (IpAddr::V4(a), IpAddr::V4(b)) => (u128::from(a.to_bits() ^ b.to_bits()) << 96, 32),
        (IpAddr::V6(a), IpAddr::V6(b)) => (a.to_bits() ^ b.to_bits(), 128),
        _ => return None,
    };
    Some(differences.leading_zeros() >= length.parse::<u32>().ok()?.min(width))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Option<String> {
        let lookup = |name: &str| {
            variables.iter().find(|(known, _)| *known == name).map(|(_, value)| value.to_string())
        };
        choose(url, lookup).unwrap().map(|(name, _)| name)
    }

    #[test]
    fn the_schemes_own_variable_comes_first() {
        let all = [("ALL_PROXY", "socks5://a"), ("HTTPS_PROXY", "b:1"), ("https_proxy", "c:1")];
        assert_eq!(chosen("https://lp.example/a", &all).unwrap(), "https_proxy");
        assert_eq!(chosen("https://lp.example/a", &all[..2]).unwrap(), "HTTPS_PROXY");
        assert_eq!(chosen("http://lp.example/a", &all).unwrap(), "ALL_PROXY");
        assert_eq!(chosen("https://lp.example/a", &[("http_proxy", "a"), ("all_proxy", "")]), None);
    }

    #[test]
    fn no_proxy_covers_hosts_domains_and_networks() {
        for (url, list, is_direct) in [
            ("http://lp.example", "*", true),
            ("http://files.lp.example", "localhost, LP.example", true),
            ("http://lp.example", ".lp.example", true),
            ("http://lp.example:81", "lp.example:81", true),
            ("http://lp.example:81", "lp.example:82", false),
            ("http://help.example", "lp.example,,", false),
            ("http://192.0.2.7", "192.0.2.0/24", true),
            ("http://192.0.2.7", "192.0.2.8/29,2.7", false),
            ("http://[::1]:80", "::1", true),
        ] {
            let proxy = chosen(url, &[("http_proxy", "proxy.example"), ("NO_PROXY", list)]);
            assert_eq!(proxy.is_none(), is_direct, "{url} {list}");
        }
    }
}
