//! From the doubles of an LP, or the decimals of its file, to rational numbers.

use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use lpbench_model::{Decimal, DecimalTerm, Lp, Model, WrittenLp};

use crate::budget::{Meter, Result, Unproved};
use crate::rational_lp::{Interval, RationalLp};
use crate::tolerances::{BYTES_PER_NONZERO, BYTES_PER_VARIABLE, MOST_DECIMAL_PLACES};

/// An LP whose numbers have exact values.
///
/// It is cheap to make: the numbers become rationals in [`solve`](crate::solve), within its budget.
#[derive(Clone, Debug)]
pub struct ExactLp {
    doubles: Lp,
    decimals: Option<Arc<WrittenLp>>,
}

impl ExactLp {
    /// Each number is its double, so `0.1` is 3602879701896397/2⁵⁵.
    pub fn from_doubles(lp: &Lp) -> Self {
        ExactLp { doubles: lp.clone(), decimals: None }
    }

    /// Each number is what the file writes, so `0.1` is 1/10. Ranges, repeated terms and constants
    /// are added exactly, and `1e-400` counts although its double is zero. Which bounds are
    /// infinite is decided on the doubles, as in an ordinary read.
    ///
    /// The model must have been read with
    /// [`keep_decimals`](lpbench_model::ReadOptions::keep_decimals). One that was not, or was made
    /// or changed in memory, has only its doubles, and is taken as by [`Self::from_doubles`].
    pub fn as_written(model: &Model) -> Self {
        ExactLp { doubles: model.lp.clone(), decimals: model.decimals() }
    }

    pub(crate) fn doubles(&self) -> &Lp {
        &self.doubles
    }

    pub(crate) fn to_rationals(&self, meter: &Meter) -> Result<RationalLp> {
        let lp = &self.doubles;
        meter.reserve(lp.nonzeros() * BYTES_PER_NONZERO)?;
        meter.reserve((lp.rows() + lp.columns()) * BYTES_PER_VARIABLE)?;
        match &self.decimals {
            Some(written) => from_decimals(written, meter),
            None => from_doubles(lp, meter),
        }
    }
}

fn from_doubles(lp: &Lp, meter: &Meter) -> Result<RationalLp> {
    let rational = |&double: &f64| match RBig::try_from(double) {
        Ok(value) => account(value, meter),
        Err(_) => Err(Unproved::Internal("a coefficient is not finite")),
    };
    let column = |j: usize| {
        meter.check_time()?;
        let (rows, values) = lp.column(j);
        rows.iter().zip(values).map(|(&i, value)| Ok((i, rational(value)?))).collect()
    };
    let bounds = lp.column_bounds().iter().chain(lp.row_bounds().iter());
    Ok(RationalLp {
        sense: lp.sense(),
        constant: rational(&lp.constant())?,
        cost: lp.cost().iter().map(rational).collect::<Result<_>>()?,
        rows: lp.rows(),
        columns: (0..lp.columns()).map(column).collect::<Result<_>>()?,
        bounds: bounds.map(|pair| interval(&pair, |&x| x, rational)).collect::<Result<_>>()?,
    })
}

fn from_decimals(lp: &WrittenLp, meter: &Meter) -> Result<RationalLp> {
    let rational = |decimal: &Decimal| account(sum_terms(decimal, meter)?, meter);
    let mut columns = vec![Vec::new(); lp.cost.len()];
    for (i, j, decimal) in &lp.entries {
        meter.check_time()?;
        columns[*j as usize].push((*i, rational(decimal)?));
    }
    columns.iter_mut().for_each(add_up_repeats);
    let bounds = lp.column_bounds.iter().chain(&lp.row_bounds);
    let bounds = bounds.map(|pair| interval(pair, Decimal::double, rational));
    Ok(RationalLp {
        sense: lp.sense,
        constant: rational(&lp.constant)?,
        cost: lp.cost.iter().map(rational).collect::<Result<_>>()?,
        rows: lp.row_bounds.len(),
        columns,
        bounds: bounds.collect::<Result<_>>()?,
    })
}

fn interval<N>(
    (lower, upper): &(N, N),
    double: impl Fn(&N) -> f64,
    rational: impl Fn(&N) -> Result<RBig>,
) -> Result<Interval> {
    if double(lower) == f64::INFINITY || double(upper) == f64::NEG_INFINITY {
        return Ok(Interval::EMPTY);
    }
    let finite = |bound: &N| double(bound).is_finite().then(|| rational(bound)).transpose();
    Ok(Interval { lower: finite(lower)?, upper: finite(upper)? })
}

fn sum_terms(decimal: &Decimal, meter: &Meter) -> Result<RBig> {
    let mut terms = decimal.terms().map(term_value);
    let first = terms.next().unwrap_or(Ok(RBig::ZERO))?;
    terms.try_fold(first, |sum, term| meter.check_time().and(term).map(|term| sum + term))
}

fn term_value(DecimalTerm { significand, exponent }: DecimalTerm) -> Result<RBig> {
    if exponent.unsigned_abs() > MOST_DECIMAL_PLACES {
        return Err(Unproved::TooManyDigits);
    }
    let power = match 10_u64.checked_pow(exponent.unsigned_abs()) {
        Some(power) => UBig::from(power),
        None => UBig::from(10_u8).pow(exponent.unsigned_abs() as usize),
    };
    let significand = IBig::from(significand);
    Ok(if exponent < 0 {
        RBig::from_parts(significand, power)
    } else {
        (significand * power).into()
    })
}

/// Charges a number that is too long to be stored in place.
fn account(value: RBig, meter: &Meter) -> Result<RBig> {
    let bits = value.numerator().bit_len() + value.denominator().bit_len();
    if bits > u128::BITS as usize {
        meter.reserve(bits / 8)?;
    }
    Ok(value)
}

fn add_up_repeats(column: &mut Vec<(u32, RBig)>) {
    column.sort_by_key(|&(i, _)| i);
    column.dedup_by(|(i, value), (kept_row, sum)| {
        if i == kept_row {
            *sum += &*value;
        }
        i == kept_row
    });
    column.retain(|(_, value)| !value.is_zero());
}
