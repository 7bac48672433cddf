//! Presolve, scaling and postsolve for linear programs.
