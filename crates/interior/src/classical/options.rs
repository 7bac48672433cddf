//! Which method to run, and how.

/// A published method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The homogeneous self-dual method as Vanderbei ran it for Table 22.1, with long steps.
    BookIpm,
    /// Vanderbei's Figure 22.1.
    HsdShort,
    /// Vanderbei's Exercise 22.4.
    HsdLong,
    /// Darvay's weighted path following.
    Weighted,
    /// Primal affine scaling, with a power series in the manner of Karmarkar et al.
    PrimalAffine,
    /// The dual power series of Karmarkar, Lagarias, Slutsman and Wang.
    DualAffine,
    /// Their primal-dual power series.
    PrimalDual,
    /// Fourer's primal-dual affine scaling.
    Affine,
    /// Fourer's barrier method.
    Barrier,
}

impl Method {
    /// Whether it works on a self-dual embedding, and so always tends to an optimum or a ray.
    pub(super) fn is_self_dual(self) -> bool {
        matches!(self, Method::BookIpm | Method::HsdShort | Method::HsdLong | Method::Weighted)
    }
}

/// Darvay's `φ`, which is applied to both sides of `xs = w²` before they are linearised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// `√t`, the only one that the paper's analysis covers.
    #[default]
    SquareRoot,
    /// `t`, which gives the usual Newton direction.
    Identity,
    /// `t²`.
    Square,
}

/// The settings of all the methods. Each method ignores those of the others.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How many threads factor and solve the KKT system. With 1, the default, no thread is started.
    pub threads: usize,
    /// [`Method::BookIpm`]: whether each corrector uses its predictor's factorisation.
    pub shared_factors: bool,
    /// The order of a power series, from 1 (the default) to [`Options::MAX_ORDER`].
    pub order: usize,
    /// [`Method::Weighted`]: the transform.
    pub transform: Transform,
    /// [`Method::Weighted`]: the share by which the target shrinks at each step, between 0 and 1.
    /// The default is the paper's `1 / (5√(σ_c n))`.
    pub theta: Option<f64>,
    /// [`Method::Weighted`]: the start's largest product over its smallest, `σ_c`, up to
    /// [`Options::MAX_SPREAD`]. With 1, the default, the path is the central one.
    pub spread: f64,
    /// Fourer's methods: whether primal and dual take steps of their own (section 11.1), as they
    /// do by default.
    pub separate_steps: bool,
    /// Fourer's methods: whether `x < u` holds from the start (the second way of section 11.3).
    /// By default `x + s = u` is one more equation that the start may violate.
    pub strict_bounds: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            threads: 1,
            shared_factors: false,
            order: 1,
            transform: Transform::default(),
            theta: None,
            spread: 1.0,
            separate_steps: true,
            strict_bounds: false,
        }
    }
}

impl Options {
    /// The highest order of a power series. Its recursion costs the square of the order.
    pub const MAX_ORDER: usize = 32;
    /// The most uneven start. The iterations grow with its square root.
    pub const MAX_SPREAD: f64 = 1e6;

    pub(super) fn fault(&self) -> Option<&'static str> {
        if !(1..=Self::MAX_ORDER).contains(&self.order) {
            Some("the order of the series is out of range")
        } else if !self.theta.is_none_or(|theta| theta > 0.0 && theta < 1.0) {
            Some("theta must lie between 0 and 1")
        } else if !(1.0..=Self::MAX_SPREAD).contains(&self.spread) {
            Some("the spread of the start is out of range")
        } else {
            None
        }
    }
}
