//! Numbers as a reader sees them.

/// A fixed number of decimals, with commas between thousands.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut text = String::from(if value < 0.0 { "−" } else { "" });
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && position < whole && (whole - position) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

pub fn count(value: usize) -> String {
    fixed(value as f64, 0)
}

/// "1 instance", "2 instances".
pub fn counted(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(value), if value == 1 { "" } else { "s" })
}

/// At least `digits` significant digits, and no exponent.
pub fn significant(value: f64, digits: i32) -> String {
    // The exponent is taken after rounding, so that 9.996 becomes 10.0 and not 10.00.
    let rounded = format!("{value:.*e}", (digits - 1) as usize);
    let exponent = rounded.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok());
    fixed(value, (digits - 1 - exponent.unwrap_or(0)).clamp(0, 12) as usize)
}

/// Up to three significant digits without trailing zeros, for round values such as limits.
pub fn round(value: f64) -> String {
    let text = significant(value, 3);
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text
    }
}

/// Two decimals, so that a column lines up, and more only where those would say too little.
pub fn decimal(value: f64) -> String {
    if value > 0.0 && value < 0.0995 { significant(value, 2) } else { fixed(value, 2) }
}

pub fn duration(seconds: f64) -> String {
    let (value, unit) = in_time_unit(seconds);
    format!("{} {unit}", significant(value, 3))
}

pub fn round_duration(seconds: f64) -> String {
    let (value, unit) = in_time_unit(seconds);
    format!("{} {unit}", round(value))
}

fn in_time_unit(seconds: f64) -> (f64, &'static str) {
    match seconds {
        ..0.9995e-3 => (seconds * 1e6, "µs"),
        ..0.9995 => (seconds * 1e3, "ms"),
        _ => (seconds, "s"),
    }
}

pub const MEBIBYTE: f64 = 1024.0 * 1024.0;

pub fn memory(bytes: f64) -> String {
    format!("{} MiB", significant(bytes / MEBIBYTE, 3))
}

pub fn percent(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 0))
}

pub fn error(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.1e}") }
}

/// The fewest digits that read back as the same value.
pub fn exact(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e15 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// The nearest number that has `digits` significant digits, and so prints no longer.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        assert_eq!(fixed(1234567.891, 2), "1,234,567.89");
        assert_eq!(fixed(-123.0, 0), "−123");
        assert_eq!(significant(9.996, 3), "10.0");
        assert_eq!(significant(12345.6, 3), "12,346");
        assert_eq!([0.00412, 0.0996, 3.0].map(decimal), ["0.0041", "0.10", "3.00"]);
        assert_eq!([2.5e-5, 0.00099999, 61.0].map(duration), ["25.0 µs", "1.00 ms", "61.0 s"]);
        assert_eq!([1e-4, 1.5, 600.0].map(round_duration), ["100 µs", "1.5 s", "600 s"]);
    }
}
