//! The parametric self-dual simplex method for linear programs.
