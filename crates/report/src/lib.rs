//! The results format of lpbench, with its statistics, tables and plots.
