//! The variables by score. Of those whose scores agree to about two digits, the newest comes first.

/// The bits of a score's mantissa that tell buckets apart.
const PRECISION: u32 = 6;
const ONE: u32 = 1f32.to_bits() >> (f32::MANTISSA_DIGITS - 1 - PRECISION);

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
}

/// Each bucket is a ring, through a link of its own that follows those of the variables.
pub struct Queue {
    links: Vec<Link>,
    variables: usize,
    /// A bit for each bucket that may have a member, and the first word that may have one.
    used: Vec<u64>,
    lowest: usize,
}

impl Queue {
    pub fn new(variables: usize) -> Self {
        let buckets = bucket(2.0 * (variables as f32).powi(2)) + 1;
        let links = (0..(variables + buckets) as u32).map(|k| Link { previous: k, next: k });
        Queue { links: links.collect(), variables, used: vec![0; buckets.div_ceil(64)], lowest: 0 }
    }

    /// The variable must not be queued.
    #[inline]
    pub fn push(&mut self, variable: u32, score: f32) {
        let ring = (self.variables + bucket(score)).min(self.links.len() - 1);
        let next = std::mem::replace(&mut self.links[ring].next, variable);
        self.links[next as usize].previous = variable;
        self.links[variable as usize] = Link { previous: ring as u32, next };
        let bucket = ring - self.variables;
        self.used[bucket / 64] |= 1 << (bucket % 64);
        self.lowest = self.lowest.min(bucket / 64);
    }

    /// The variable need not be queued.
    #[inline]
    pub fn remove(&mut self, variable: u32) {
        let alone = Link { previous: variable, next: variable };
        let Link { previous, next } = std::mem::replace(&mut self.links[variable as usize], alone);
        self.links[previous as usize].next = next;
        self.links[next as usize].previous = previous;
    }

    /// Takes a variable of the least score, unless that is above `most`.
    pub fn pop(&mut self, most: f32) -> Option<u32> {
        loop {
            self.lowest += self.used[self.lowest..].iter().position(|&word| word != 0)?;
            let word = &mut self.used[self.lowest];
            let least = 64 * self.lowest + word.trailing_zeros() as usize;
            let first = self.links[self.variables + least].next;
            if first as usize >= self.variables {
                *word &= *word - 1;
            } else if least > bucket(most) {
                return None;
            } else {
                self.remove(first);
                return Some(first);
            }
        }
    }
}

#[inline]
fn bucket(score: f32) -> usize {
    (((1.0 + score.max(0.0)).to_bits() >> (f32::MANTISSA_DIGITS - 1 - PRECISION)) - ONE) as usize
}
