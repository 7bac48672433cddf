//! Scales, and ticks at round values.

use crate::text;

/// Beyond these, a logarithmic axis stops and its points stay at the edge.
const LOG_RANGE: (f64, f64) = (1e-30, 1e30);

#[derive(Clone, Debug)]
pub struct Axis {
    pub title: String,
    pub low: f64,
    pub high: f64,
    logarithmic: bool,
    show: fn(f64) -> String,
    /// Where the scale ends before `high`, and the name of the strip beyond.
    strip: Option<(f64, &'static str)>,
}

pub struct Tick {
    pub value: f64,
    /// `None` for a minor tick.
    pub label: Option<String>,
}

impl Axis {
    pub fn linear(title: &str, low: f64, high: f64, show: fn(f64) -> String) -> Self {
        Axis { title: text::plain(title), low, high, logarithmic: false, show, strip: None }
    }

    pub fn logarithmic(title: &str, low: f64, high: f64, show: fn(f64) -> String) -> Self {
        let (low, high) = (low.clamp(LOG_RANGE.0, LOG_RANGE.1 / 2.0), high.min(LOG_RANGE.1));
        Axis { logarithmic: true, ..Axis::linear(title, low, high.max(2.0 * low), show) }
    }

    /// A logarithmic axis of at least a decade that holds the values with room to spare.
    pub fn around(
        title: &str,
        values: impl IntoIterator<Item = f64>,
        show: fn(f64) -> String,
    ) -> Self {
        let decades = values.into_iter().map(|value| value.clamp(LOG_RANGE.0, LOG_RANGE.1).log10());
        let span =
            decades.map(|decade| (decade, decade)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = span.unwrap_or_default();
        let margin = (0.06 * (high - low)).max((1.1 - (high - low)) / 2.0);
        Axis::logarithmic(title, 10_f64.powf(low - margin), 10_f64.powf(high + margin), show)
    }

    pub fn titled(&self, title: &str) -> Self {
        Axis { title: text::plain(title), ..self.clone() }
    }

    /// Adds a named strip past the high end, for points that have no value. Gives its middle too.
    pub fn with_strip(&self, name: &'static str) -> (Self, f64) {
        let axis =
            Axis { high: self.value_at(1.07), strip: Some((self.high, name)), ..self.clone() };
        (axis, self.value_at(1.035))
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub fn position(&self, value: f64) -> f64 {
        let value = value.clamp(self.low, self.high);
        if self.logarithmic {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub fn value_at(&self, position: f64) -> f64 {
        if self.logarithmic {
            self.low * (self.high / self.low).powf(position)
        } else {
            self.low + position * (self.high - self.low)
        }
    }

    /// Ticks of which about `most` or fewer have labels.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let most = most.max(2) as f64;
        // Within a factor of 3, too few whole digits fall on a logarithmic axis.
        let has_decades = self.logarithmic && self.high > 3.0 * self.low;
        let ticks = if has_decades { self.decade_ticks(most) } else { self.even_ticks(most) };
        let end = self.strip.map_or(self.high, |(start, _)| start);
        let range = self.low - 1e-9 * self.low.abs()..=end + 1e-9 * end.abs();
        let tick = |(value, labelled): (f64, bool)| {
            let crowds_strip = self.strip.is_some() && self.position(value) > 0.88;
            Tick { value, label: (labelled && !crowds_strip).then(|| (self.show)(value)) }
        };
        let strip = self.strip.map(|(start, name)| Tick {
            value: self.value_at((self.position(start) + 1.0) / 2.0),
            label: Some(name.to_owned()),
        });
        ticks
            .into_iter()
            .filter(|(value, _)| range.contains(value))
            .map(tick)
            .chain(strip)
            .collect()
    }

    fn decade_ticks(&self, most: f64) -> Vec<(f64, bool)> {
        let span = (self.high / self.low).log10();
        let labelled: &[i32] = match most / span {
            16.0.. => &[1, 2, 3, 4, 5, 6, 8],
            3.0.. => &[1, 2, 5],
            _ => &[1],
        };
        let stride = (span / most).ceil() as i32;
        let digits = if stride == 1 { 1..=9 } else { 1..=1 };
        let mut ticks = Vec::new();
        for decade in self.low.log10().floor() as i32..=self.high.log10().ceil() as i32 {
            for digit in digits.clone() {
                let has_label = decade % stride == 0 && labelled.contains(&digit);
                ticks.push((f64::from(digit) * 10_f64.powi(decade), has_label));
            }
        }
        ticks
    }

    fn even_ticks(&self, most: f64) -> Vec<(f64, bool)> {
        let least = (self.high - self.low) / most;
        let unit = 10_f64.powf(least.log10().floor());
        let step =
            unit * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * unit >= least).unwrap_or(10.0);
        let steps = (self.low / step).floor() as i64..=(self.high / step).ceil() as i64;
        steps.map(|index| (index as f64 * step, true)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, most: usize) -> Vec<String> {
        axis.ticks(most).into_iter().filter_map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_suit_the_range() {
        let times = Axis::around("", [2e-4, 3.0], text::round_duration);
        assert_eq!(labels(&times, 7), ["1 ms", "10 ms", "100 ms", "1 s"]);
        assert_eq!(labels(&Axis::around("", [3.0], text::round), 7), ["1", "2", "5", "10"]);
        let narrow = Axis::logarithmic("", 1.0, 2.0, text::round);
        assert_eq!(labels(&narrow, 6), ["1", "1.2", "1.4", "1.6", "1.8", "2"]);
        let shares = Axis::linear("", 0.0, 1.0, text::percent);
        assert_eq!(labels(&shares, 6), ["0%", "20%", "40%", "60%", "80%", "100%"]);
    }

    #[test]
    fn a_strip_carries_no_value() {
        let (axis, _) = Axis::logarithmic("", 1.0, 900.0, text::round).with_strip("failed");
        assert_eq!(labels(&axis, 7), ["1", "10", "100", "failed"]);
    }

    #[test]
    fn any_values_give_a_usable_axis() {
        for values in [&[][..], &[0.0], &[f64::MAX], &[0.0, f64::INFINITY]] {
            let axis = Axis::around("", values.iter().copied(), text::round);
            assert!((0.0..=1.0).contains(&axis.position(1.0)), "{values:?}");
            assert!((1..=9).contains(&labels(&axis, 7).len()), "{values:?}");
        }
    }
}
