//! The final check, which every answer passes. It uses the definitions alone, and no part of the
//! search: a fault there can cost a proof, but cannot make a false one.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use lpbench_model::Sense;

use crate::budget::{Meter, Result};
use crate::certificate::Certificate;
use crate::fractions::{Fractions, common_denominator, numerator_over};
use crate::rational_lp::{Interval, RationalLp};

pub struct Check<'a> {
    lp: &'a RationalLp,
    /// Makes every cost and matrix entry an integer.
    scale: UBig,
    meter: &'a Meter,
}

impl<'a> Check<'a> {
    pub fn new(lp: &'a RationalLp, meter: &'a Meter) -> Result<Self> {
        let entries = lp.columns.iter().flatten().map(|(_, entry)| entry);
        Ok(Check { lp, scale: common_denominator(entries.chain(&lp.cost), meter)?, meter })
    }

    pub fn proves(&self, certificate: &Certificate) -> Result<bool> {
        let bounds = &self.lp.bounds;
        match certificate {
            Certificate::Optimal { x, y } => self.is_optimum(x, y),
            Certificate::Infeasible { ray } => self.is_farkas_ray(ray, bounds),
            Certificate::Unbounded { x, ray } => {
                Ok(self.is_feasible(x, bounds)? && self.is_improving_ray(ray)?)
            }
        }
    }

    /// `cᵀx` and the constant.
    pub fn objective(&self, x: &Fractions) -> RBig {
        RBig::from_parts(self.scaled_cost_of(x), &x.denominator * &self.scale) + &self.lp.constant
    }

    pub fn is_feasible(&self, x: &Fractions, bounds: &[Interval]) -> Result<bool> {
        let Some(values) = self.values(x)? else { return Ok(false) };
        Ok(is_within(&values, bounds))
    }

    /// Any `x` has `dᵀx + yᵀAx = 0` for `d = −Aᵀy`, and yet the bounds keep that sum above zero.
    pub fn is_farkas_ray(&self, y: &Fractions, bounds: &[Interval]) -> Result<bool> {
        let Some(multipliers) = self.multipliers(y, |_| IBig::ZERO)? else { return Ok(false) };
        if bounds.iter().any(Interval::is_empty) {
            return Ok(true);
        }
        let mut least_sum = RBig::ZERO;
        for (multiplier, interval) in multipliers.into_iter().zip(bounds) {
            let bound = match sign(&multiplier) {
                Equal => continue,
                Greater => &interval.lower,
                Less => &interval.upper,
            };
            let Some(bound) = bound else { return Ok(false) };
            least_sum += bound * multiplier;
            self.meter.check_time()?;
        }
        Ok(least_sum > RBig::ZERO)
    }

    /// `x` is feasible, and whatever has a multiplier is at the bound that is best for it.
    fn is_optimum(&self, x: &Fractions, y: &Fractions) -> Result<bool> {
        let cost = |j: usize| self.scaled(&self.lp.cost[j]) * &y.denominator;
        let (Some(values), Some(multipliers)) = (self.values(x)?, self.multipliers(y, cost)?)
        else {
            return Ok(false);
        };
        let is_complementary = |(j, interval): (usize, &Interval)| {
            let bound = match self.sign_to_minimise(&multipliers[j]) {
                Equal => return true,
                Greater => &interval.lower,
                Less => &interval.upper,
            };
            bound.as_ref().is_some_and(|bound| values.compare(j, bound) == Equal)
        };
        let bounds = &self.lp.bounds;
        Ok(is_within(&values, bounds) && bounds.iter().enumerate().all(is_complementary))
    }

    /// The objective improves along `ray`, and nothing moves towards a bound.
    fn is_improving_ray(&self, ray: &Fractions) -> Result<bool> {
        let Some(rates) = self.values(ray)? else { return Ok(false) };
        let is_unblocked = |(rate, interval): (&IBig, &Interval)| match sign(rate) {
            Equal => true,
            Greater => interval.upper.is_none(),
            Less => interval.lower.is_none(),
        };
        let improves = self.sign_to_minimise(&self.scaled_cost_of(ray)) == Less;
        Ok(improves && rates.numerators.iter().zip(&self.lp.bounds).all(is_unblocked))
    }

    /// `x` and then `Ax`, or `None` if `x` is no vector over the columns.
    fn values(&self, x: &Fractions) -> Result<Option<Fractions>> {
        if x.numerators.len() != self.lp.columns.len() || x.denominator.is_zero() {
            return Ok(None);
        }
        let mut activities = vec![IBig::ZERO; self.lp.rows];
        let terms = self.lp.columns.iter().zip(&x.numerators);
        for (column, value) in terms.filter(|(_, value)| !value.is_zero()) {
            self.meter.check_time()?;
            column.iter().for_each(|(i, a)| activities[*i as usize] += self.scaled(a) * value);
        }
        let numerators = x.numerators.iter().map(|value| value * &self.scale).chain(activities);
        let denominator = &x.denominator * &self.scale;
        Ok(Some(Fractions { numerators: numerators.collect(), denominator }))
    }

    /// A positive multiple of `c − Aᵀy` and then `y`, or `None` if `y` is no vector over the rows.
    /// `cost` gives `c` times the scale and the denominator of `y`.
    fn multipliers(
        &self,
        y: &Fractions,
        cost: impl Fn(usize) -> IBig,
    ) -> Result<Option<Vec<IBig>>> {
        if y.numerators.len() != self.lp.rows || y.denominator.is_zero() {
            return Ok(None);
        }
        let mut multipliers = Vec::with_capacity(self.lp.bounds.len());
        for (j, column) in self.lp.columns.iter().enumerate() {
            self.meter.check_time()?;
            let terms = column.iter().map(|(i, a)| self.scaled(a) * &y.numerators[*i as usize]);
            multipliers.push(terms.fold(cost(j), |reduced, term| reduced - term));
        }
        multipliers.extend(y.numerators.iter().map(|dual| dual * &self.scale));
        Ok(Some(multipliers))
    }

    /// `cᵀx` times the scale and the denominator of `x`.
    fn scaled_cost_of(&self, x: &Fractions) -> IBig {
        self.lp.cost.iter().zip(&x.numerators).map(|(cost, value)| self.scaled(cost) * value).sum()
    }

    fn scaled(&self, coefficient: &RBig) -> IBig {
        numerator_over(coefficient, &self.scale)
    }

    fn sign_to_minimise(&self, cost: &IBig) -> Ordering {
        if self.lp.sense == Sense::Minimize { sign(cost) } else { sign(cost).reverse() }
    }
}

fn is_within(values: &Fractions, bounds: &[Interval]) -> bool {
    bounds.iter().enumerate().all(|(j, Interval { lower, upper })| {
        lower.as_ref().is_none_or(|lower| values.compare(j, lower) != Less)
            && upper.as_ref().is_none_or(|upper| values.compare(j, upper) != Greater)
    })
}

fn sign(value: &IBig) -> Ordering {
    value.cmp(&IBig::ZERO)
}

#[cfg(test)]
mod tests;
