//! Solves a square integer system: forward substitution, lifting in the nucleus, back substitution.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::dixon::{Dixon, Equation};
use super::lu::Lu;
use super::singletons::{Line, Position};
use crate::budget::{Meter, Result};
use crate::fractions::{Fractions, common_denominator, numerator_over};

/// The order in which the equations give the unknowns.
pub struct Order {
    pub before: Vec<Position>,
    /// The pivots of the nucleus.
    pub nucleus: Vec<Position>,
    pub after: Vec<Position>,
}

pub struct System<'a> {
    equations: Vec<Line<'a>>,
    order: Order,
    nucleus: Dixon,
}

impl<'a> System<'a> {
    pub fn new(equations: Vec<Line<'a>>, order: Order, lu: Lu) -> Self {
        let mut places = vec![None; equations.len()];
        (0..).zip(&order.nucleus).for_each(|(k, &(_, j))| places[j as usize] = Some(k));
        let in_nucleus = |&(i, _): &Position| {
            let terms = equations[i as usize].iter();
            Equation::new(terms.filter_map(|&(j, a)| Some((places[j as usize]?, a))))
        };
        let nucleus = Dixon { equations: order.nucleus.iter().map(in_nucleus).collect(), lu };
        System { equations, order, nucleus }
    }

    pub fn solve(&self, rhs: &[IBig], meter: &Meter) -> Result<Fractions> {
        let mut x = vec![RBig::ZERO; rhs.len()];
        self.substitute(&self.order.before, rhs, &UBig::ONE, &mut x, meter)?;
        let scale = self.solve_nucleus(rhs, &mut x, meter)?;
        self.substitute(&self.order.after, rhs, &scale, &mut x, meter)?;
        let mut x = Fractions::from_rationals(x.iter(), meter)?;
        x.denominator *= scale;
        Ok(x)
    }

    /// Fills in the nucleus's unknowns, and multiplies all of `x` by their denominator, which it
    /// returns. What is left of the denominators is then short, and their gcds are cheap.
    fn solve_nucleus(&self, rhs: &[IBig], x: &mut [RBig], meter: &Meter) -> Result<UBig> {
        let remainder = |&(i, _): &Position| self.remainder(i, rhs[i as usize].clone(), x, meter);
        let remainders = self.order.nucleus.iter().map(remainder).collect::<Result<Vec<_>>>()?;
        let remainders = Fractions::from_rationals(remainders.iter(), meter)?;
        let solution = self.nucleus.solve(&remainders.numerators, meter)?;
        let scale = solution.denominator * remainders.denominator;
        meter.check(x.len() * scale.bit_len() / 8)?;
        for &(_, j) in &self.order.before {
            meter.check_time()?;
            x[j as usize] = &x[j as usize] * &scale;
        }
        for (&(_, j), value) in self.order.nucleus.iter().zip(solution.numerators) {
            x[j as usize] = value.into();
        }
        Ok(scale)
    }

    /// Solves each equation for its one unknown, with the right-hand side times `scale`.
    fn substitute(
        &self,
        pivots: &[Position],
        rhs: &[IBig],
        scale: &UBig,
        x: &mut [RBig],
        meter: &Meter,
    ) -> Result<()> {
        let mut bits = 0;
        for &(i, j) in pivots {
            let remainder = self.remainder(i, &rhs[i as usize] * scale, x, meter)?;
            if let Some(&(_, pivot)) = self.equations[i as usize].iter().find(|term| term.0 == j) {
                let value = remainder / pivot;
                bits += value.numerator().bit_len() + value.denominator().bit_len();
                x[j as usize] = value;
            }
            meter.check(bits / 8)?;
        }
        Ok(())
    }

    /// `rhs` less the terms of equation `i`, in which the unknowns not yet found are zero.
    fn remainder(&self, i: u32, rhs: IBig, x: &[RBig], meter: &Meter) -> Result<RBig> {
        let terms = self.equations[i as usize].iter().map(|&(j, a)| (a, &x[j as usize]));
        let denominator = common_denominator(terms.clone().map(|(_, value)| value), meter)?;
        let products = terms.map(|(a, value)| a * numerator_over(value, &denominator));
        let numerator = products.fold(rhs * &denominator, |rest, product| rest - product);
        Ok(RBig::from_parts(numerator, denominator))
    }
}
