//! Times, sizes and shares as people write them.

use std::time::Duration;

const YEAR: f64 = 365.0 * 86_400.0;
const TIME_UNITS: [(&str, f64); 6] =
    [("", 1.0), ("s", 1.0), ("ms", 1e-3), ("m", 60.0), ("min", 60.0), ("h", 3600.0)];

/// Reads `90`, `90s`, `250ms`, `10m` or `2h`.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    (quantity(text, &TIME_UNITS).filter(|&seconds| seconds > 0.0).map(duration))
        .ok_or("expected a time above zero, such as 90, 90s or 10m".into())
}

/// As [`parse_time`], and also `0`, with any unit.
pub fn parse_time_or_zero(text: &str) -> Result<Duration, String> {
    quantity(text, &TIME_UNITS)
        .map(duration)
        .ok_or("expected a time such as 10s or 2m, or 0".into())
}

fn duration(seconds: f64) -> Duration {
    // The cap keeps sums of deadlines far from overflow.
    Duration::from_secs_f64(seconds.min(YEAR))
}

/// Reads bytes, or `64K`, `512M`, `2G` or `1T`, in powers of 1024.
pub fn parse_memory(text: &str) -> Result<u64, String> {
    let lowercase = text.to_ascii_lowercase();
    let short = lowercase.strip_suffix("ib").or(lowercase.strip_suffix('b')).unwrap_or(&lowercase);
    let units = [("", 0), ("k", 1), ("m", 2), ("g", 3), ("t", 4)]
        .map(|(unit, power)| (unit, 1024_f64.powi(power)));
    let bytes = quantity(short, &units)
        .filter(|&bytes| bytes > 0.0)
        .ok_or("expected a size above zero, such as 512M or 2G")?;
    Ok(bytes.ceil() as u64)
}

/// Reads a whole number above zero.
pub fn parse_count(text: &str) -> Result<u32, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number above zero".into())
}

/// Reads `5%`, `0.05` or `5`: a bare number is a fraction below 1, and a percentage from there on.
pub fn parse_share(text: &str) -> Result<f64, &'static str> {
    let digits = text.strip_suffix('%');
    let number = digits.unwrap_or(text).trim().parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite() && *number >= 0.0);
    let number = number.ok_or("expected a share of zero or more, such as 5% or 0.05")?;
    Ok(if digits.is_some() || number >= 1.0 { number / 100.0 } else { number })
}

fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (_, factor) = units.iter().find(|(unit, _)| *unit == &text[number.len()..])?;
    let value = number.trim().parse::<f64>().ok()? * factor;
    (value.is_sign_positive() && value.is_finite()).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times() {
        for (text, seconds) in
            [("90", 90.0), ("90s", 90.0), ("10m", 600.0), ("1.5h", 5400.0), ("250ms", 0.25)]
        {
            assert_eq!(parse_time(text), Ok(Duration::from_secs_f64(seconds)), "{text}");
        }
        assert_eq!(parse_time("1e-3"), Ok(Duration::from_millis(1)));
        assert_eq!(parse_time("1e300"), Ok(Duration::from_secs_f64(YEAR)));
        for text in ["", "s", "0", "-1", "2G", "nan", "inf", "1,5", "1e999", "５"] {
            assert!(parse_time(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes() {
        for (text, bytes) in
            [("90", 90), ("2G", 2 << 30), ("512m", 512 << 20), ("1.5KiB", 1536), ("3MB", 3 << 20)]
        {
            assert_eq!(parse_memory(text), Ok(bytes), "{text}");
        }
        for text in ["", "G", "0G", "-2G", "10s", "2GG"] {
            assert!(parse_memory(text).is_err(), "{text}");
        }
    }

    #[test]
    fn shares() {
        for (text, share) in [("5%", 0.05), ("5", 0.05), ("0.05", 0.05), ("0.5%", 0.005)] {
            assert_eq!(parse_share(text), Ok(share), "{text}");
        }
        for text in ["", "%", "-1", "nan", "inf", "five"] {
            assert!(parse_share(text).is_err(), "{text}");
        }
    }
}
