//! Sums of products in twice the working precision.

/// The dot product of Ogita, Rump and Oishi, which carries its rounding errors along.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    high: f64,
    low: f64,
    terms: f64,
    /// The sum of the terms' sizes.
    pub size: f64,
}

impl Sum {
    pub fn of(pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut sum = Sum::default();
        pairs.into_iter().for_each(|(a, b)| sum.add(a, b));
        sum
    }

    pub fn add(&mut self, a: f64, b: f64) {
        if a == 0.0 || b == 0.0 {
            return;
        }
        let product = a * b;
        let high = self.high + product;
        let absorbed = high - self.high;
        let lost = (self.high - (high - absorbed)) + (product - absorbed);
        self.low += lost + a.mul_add(b, -product);
        self.high = high;
        self.terms += 1.0;
        self.size += product.abs();
    }

    pub fn value(&self) -> f64 {
        self.high + self.low
    }

    /// The value less `bound`, which keeps the digits that rounding the value first would lose.
    pub fn less(&self, bound: f64) -> f64 {
        (self.high - bound) + self.low
    }

    /// A bound on the error of the value, underflow included, apart from its last rounding.
    pub fn uncertainty(&self) -> f64 {
        (self.terms * f64::EPSILON).powi(2) * self.size + self.terms * f64::MIN_POSITIVE
    }
}
