//! An axis that is linear or logarithmic. One type for both keeps plotters from being compiled
//! for each pair.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{IntoLogRange, LogCoord, Ranged};

use crate::text;

/// Beyond this size, or below its inverse on a logarithmic axis, points stay at the edge.
const LIMIT: f64 = 1e30;
/// A longer label of a tick is written with an exponent.
const LONGEST_LABEL: usize = 12;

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

impl Axis {
    pub fn linear(title: &str, low: f64, high: f64, show: fn(f64) -> String) -> Self {
        // plotters never finishes the ticks of a range that is infinite, or lost in rounding.
        let low = limited(low, -LIMIT);
        let high = limited(high, low).max(low + 1e-6 * low.abs().max(1.0));
        Axis { title: title.to_owned(), low, high, logarithmic: false, show, strip: None }
    }

    pub fn logarithmic(title: &str, low: f64, high: f64, show: fn(f64) -> String) -> Self {
        let low = limited(low, 1.0 / LIMIT);
        let high = limited(high, low).max(2.0 * low);
        Axis { title: title.to_owned(), low, high, logarithmic: true, show, strip: None }
    }

    /// A logarithmic axis of at least a decade that holds the values with room to spare.
    pub fn around(
        title: &str,
        values: impl IntoIterator<Item = f64>,
        show: fn(f64) -> String,
    ) -> Self {
        let decades = values.into_iter().map(|value| value.clamp(1.0 / LIMIT, LIMIT).log10());
        let span =
            decades.map(|decade| (decade, decade)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = span.unwrap_or_default();
        let margin = (0.06 * (high - low)).max((1.1 - (high - low)) / 2.0);
        Axis::logarithmic(title, 10_f64.powf(low - margin), 10_f64.powf(high + margin), show)
    }

    pub fn titled(&self, title: &str) -> Self {
        Axis { title: title.to_owned(), ..self.clone() }
    }

    /// Adds a named strip past the high end, for points that have no value. Gives its middle too.
    pub fn with_strip(&self, name: &'static str) -> (Self, f64) {
        let axis =
            Axis { high: self.value_at(1.07), strip: Some((self.high, name)), ..self.clone() };
        (axis, self.value_at(1.035))
    }

    /// The value at a position, from 0 at the low end to 1 at the high end.
    pub fn value_at(&self, position: f64) -> f64 {
        if self.logarithmic {
            self.low * (self.high / self.low).powf(position)
        } else {
            self.low + position * (self.high - self.low)
        }
    }

    pub(super) fn labels(&self, most: usize) -> Vec<String> {
        self.key_points(most).iter().map(|tick| self.format_ext(tick)).collect()
    }

    /// How many ticks to ask for, to have minor ones between at most `labels` labels.
    pub(super) fn minor_ticks(&self, labels: usize) -> usize {
        let decades = self.decades().map_or(0, |decades| decades.ceil() as usize);
        if decades <= labels { 9 * decades } else { decades }
    }

    /// `None` if ticks are evenly spaced. Within a factor of 3, too few whole digits fall on a
    /// logarithmic axis.
    fn decades(&self) -> Option<f64> {
        (self.logarithmic && self.high > 3.0 * self.low).then(|| (self.high / self.low).log10())
    }

    /// plotters' own logarithmic ticks have no steps of 1, 2, 5, and none below the first decade.
    fn decade_ticks(&self, per_decade: f64) -> Vec<f64> {
        let digits: &[i32] = match per_decade {
            9.0.. => &[1, 2, 3, 4, 5, 6, 7, 8, 9],
            3.0.. => &[1, 2, 5],
            _ => &[1],
        };
        let stride = per_decade.recip().ceil() as i32;
        let decades = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let ticks = |decade| digits.iter().map(move |&k| f64::from(k) * 10_f64.powi(decade));
        decades.filter(|decade| decade % stride == 0).flat_map(ticks).collect()
    }
}

/// A finite value of at least `least`, even for NaN.
fn limited(value: f64, least: f64) -> f64 {
    if value > least { value.min(LIMIT) } else { least }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        let value = value.clamp(self.low, self.high);
        if self.logarithmic {
            LogCoord::from(self.range().log_scale()).map(&value, pixels)
        } else {
            RangedCoordf64::from(self.range()).map(&value, pixels)
        }
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let mut ticks = match (hint.max_num_points(), self.decades()) {
            (0, _) => return Vec::new(),
            (most, Some(decades)) => self.decade_ticks(most as f64 / decades),
            (most, None) => {
                // plotters adds up its steps, so 0 may come out as −1e-17.
                let ticks = RangedCoordf64::from(self.range()).key_points(most).into_iter();
                let unit = 10_f64.powf(4.0 - (self.high - self.low).log10().floor());
                ticks.map(|tick| (tick * unit).round() / unit).collect()
            }
        };
        let end = self.strip.map_or(self.high, |(start, _)| start);
        let range = self.low - 1e-9 * self.low.abs()..=end + 1e-9 * end.abs();
        ticks.retain(|tick| range.contains(tick));
        ticks.extend(self.strip.map(|_| self.value_at(1.035 / 1.07)));
        ticks
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &tick: &f64) -> String {
        match (self.strip, (self.show)(tick)) {
            (Some((_, name)), _) if tick > self.value_at(0.95) => name.to_owned(),
            // It would touch the strip's name.
            (Some(_), _) if tick > self.value_at(0.88) => String::new(),
            (_, label) if label.chars().count() > LONGEST_LABEL => text::error(tick),
            (_, label) => label,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_suit_the_range() {
        let times = Axis::around("", [2e-4, 3.0], text::round_duration);
        assert_eq!(times.labels(7), ["1 ms", "10 ms", "100 ms", "1 s"]);
        assert_eq!(Axis::around("", [3.0], text::round).labels(7), ["1", "2", "5", "10"]);
        let narrow = Axis::logarithmic("", 1.0, 2.0, text::round);
        assert_eq!(narrow.labels(6), ["1", "1.2", "1.4", "1.6", "1.8", "2"]);
        let shares = Axis::linear("", 0.0, 1.0, text::percent);
        assert_eq!(shares.labels(6), ["0%", "20%", "40%", "60%", "80%", "100%"]);
        let (axis, _) = Axis::logarithmic("", 1.0, 900.0, text::round).with_strip("failed");
        assert_eq!(axis.labels(7), ["1", "10", "100", "failed"]);
    }

    #[test]
    fn any_ends_give_a_usable_axis() {
        let ends = [f64::NAN, f64::NEG_INFINITY, -1.0, 0.0, 1e-300, 1.0, 1e17, f64::INFINITY];
        for (low, high) in ends.into_iter().flat_map(|low| ends.map(|high| (low, high))) {
            for scale in [Axis::linear, Axis::logarithmic] {
                let axis = scale("", low, high, text::round);
                assert!((0..=100).contains(&axis.map(&1.0, (0, 100))), "{axis:?}");
                assert!((1..=9).contains(&axis.labels(7).len()), "{axis:?}");
            }
        }
    }
}
