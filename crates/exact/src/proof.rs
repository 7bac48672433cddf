//! What has been proved, in exact terms and as doubles.

use dashu_int::UBig;
use dashu_ratio::RBig;
use lpbench_model::{Solution, Status, Truth};

use crate::{Certificate, Fractions};

/// An LP's status, with vectors that have passed the final check.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) certificate: Certificate,
    /// At the certificate's point, if it has one.
    pub(crate) objective: Option<RBig>,
    pub(crate) relaxed_point: Option<Fractions>,
    pub(crate) iterations: u64,
}

impl Proof {
    /// The status, and the optimum rounded to the nearest double.
    pub fn truth(&self) -> Truth {
        match (self.optimum(), &self.certificate) {
            (Some(optimum), _) => Truth::Optimal(optimum.to_f64().value()),
            (None, Certificate::Unbounded { .. }) => Truth::Unbounded,
            _ if self.relaxed_point.is_some() => Truth::BarelyInfeasible,
            _ => Truth::Infeasible,
        }
    }

    /// The optimum, if there is one, in the LP's own sense and with its constant.
    pub fn optimum(&self) -> Option<&RBig> {
        self.objective.as_ref().filter(|_| matches!(self.certificate, Certificate::Optimal { .. }))
    }

    /// [`Self::optimum`] in lowest terms, as `p/q` or `p`.
    pub fn exact_objective(&self) -> Option<String> {
        self.optimum().map(RBig::to_string)
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// For [`Truth::BarelyInfeasible`], a point within the relaxed bounds.
    pub fn relaxed_point(&self) -> Option<&Fractions> {
        self.relaxed_point.as_ref()
    }

    /// The certificate, with each entry rounded to the nearest double. A ray is first scaled so that
    /// its largest entry is between ½ and 1 in size. Pivots of both kinds count as iterations.
    pub fn solution(&self) -> Solution {
        let mut solution = Solution::new(Status::Optimal);
        match &self.certificate {
            Certificate::Optimal { x, y } => {
                (solution.x, solution.y) = (x.to_doubles(), y.to_doubles());
            }
            Certificate::Infeasible { ray } => {
                (solution.status, solution.ray) = (Status::Infeasible, normalised(ray));
            }
            Certificate::Unbounded { x, ray } => {
                (solution.status, solution.ray) = (Status::Unbounded, normalised(ray));
                solution.x = x.to_doubles();
            }
        }
        solution.objective = self.objective.as_ref().map(|objective| objective.to_f64().value());
        solution.iterations = self.iterations;
        solution
    }
}

/// A power of two keeps the entries exact that have few digits, so that they still cancel.
fn normalised(ray: &Fractions) -> Vec<f64> {
    ray.doubles_over(&(UBig::ONE << ray.bits()))
}
