//! Interior-point methods for linear programs.
