//! The LPs that are another one with a small change, on which warm starts are measured.

use serde::{Deserialize, Serialize};

use crate::Instance;
use crate::extra::Field;

const CHANGED: Field<Changed> = Field::new("changed");
const LEFT_OUT: Field<bool> = Field::new("left_out");

/// A kind of small change to an LP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Modification {
    Costs,
    /// Bounds of columns, and right-hand sides.
    Bounds,
    /// A further row, which cuts off the optimum.
    Cut,
}

impl Modification {
    pub const ALL: [Modification; 3] =
        [Modification::Costs, Modification::Bounds, Modification::Cut];

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Modification::Costs => "costs",
            Modification::Bounds => "bounds",
            Modification::Cut => "cut",
        }
    }
}

/// What a changed LP was made from, and how.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Changed {
    pub original: String,
    pub kind: Modification,
}

impl Instance {
    /// The record of this LP after a change, named like `afiro+costs`. Nothing that is known of the
    /// original holds for it.
    pub fn after(&self, kind: Modification) -> Instance {
        let name = format!("{}+{}", self.name, kind.name());
        let mut instance = Instance { name, ..Instance::default() };
        CHANGED.set(&mut instance.extra, Changed { original: self.name.clone(), kind });
        instance.set_warnings(self.warnings());
        instance
    }

    pub fn changed(&self) -> Option<Changed> {
        CHANGED.get(&self.extra)
    }

    /// Whether its [`error`](Instance::error) is not the reader's, but says why the LP could not be
    /// changed and solved again.
    pub fn is_left_out(&self) -> bool {
        LEFT_OUT.is_on(&self.extra)
    }

    pub fn mark_left_out(&mut self) {
        LEFT_OUT.set(&mut self.extra, true);
    }
}
