//! The names of the reductions, and sets of them.

/// A reduction that presolve can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// A row without entries is dropped.
    EmptyRow,
    /// A row with one entry becomes bounds on its column.
    SingletonRow,
    /// A row, or one side of it, that the column bounds imply is dropped.
    RedundantRow,
    /// A row, or one side of it, that other rows imply through bounds on its columns is dropped.
    ImpliedRow,
    /// A row that can be met in only one way fixes its columns.
    ForcingRow,
    /// A column whose bounds are equal moves to the right-hand side.
    FixedColumn,
    /// A column goes to a bound when neither its cost nor any row objects. Without that bound and
    /// without a cost, it is dropped with its rows.
    DualFixing,
    /// A column goes to a bound when bounds on the duals give its reduced cost a sign. A row whose
    /// dual cannot be zero becomes an equation.
    DominatedColumn,
    /// An equation with two entries eliminates one of its columns.
    DoubletonEquation,
    /// A column with one entry, whose bounds are implied, leaves with its row.
    FreeSingleton,
    /// A longer column whose bounds are implied is eliminated, where that adds little fill.
    Substitution,
    /// A column with one entry becomes the slack of its row.
    SlackSingleton,
    /// A multiple of another row is merged with it.
    DuplicateRow,
    /// A multiple of another column is merged with it, or fixed if the other is the better buy.
    DuplicateColumn,
    /// An equation that is a combination of others is dropped.
    DependentEquation,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Rule] = &[
        Rule::EmptyRow,
        Rule::SingletonRow,
        Rule::RedundantRow,
        Rule::ImpliedRow,
        Rule::ForcingRow,
        Rule::FixedColumn,
        Rule::DualFixing,
        Rule::DominatedColumn,
        Rule::DoubletonEquation,
        Rule::FreeSingleton,
        Rule::Substitution,
        Rule::SlackSingleton,
        Rule::DuplicateRow,
        Rule::DuplicateColumn,
        Rule::DependentEquation,
    ];
}

/// The rules that presolve may use. `true` converts to all of them, and `false` to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules(u32);

impl Rules {
    pub const NONE: Rules = Rules(0);
    pub const ALL: Rules = Rules((1 << Rule::ALL.len()) - 1);

    #[must_use]
    pub const fn with(self, rule: Rule) -> Self {
        Rules(self.0 | 1 << rule as u32)
    }

    #[must_use]
    pub const fn without(self, rule: Rule) -> Self {
        Rules(self.0 & !(1 << rule as u32))
    }

    pub const fn contains(self, rule: Rule) -> bool {
        self.0 & 1 << rule as u32 != 0
    }
}

impl From<bool> for Rules {
    fn from(presolve: bool) -> Self {
        if presolve { Rules::ALL } else { Rules::NONE }
    }
}
