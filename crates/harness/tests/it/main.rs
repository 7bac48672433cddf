//! End-to-end tests of the binary.

mod agreement;
mod awkward;
mod cases;
mod check;
mod convert;
mod diagnosis;
mod disputes;
mod exact;
mod fetch;
mod files;
mod misbehaving;
mod models;
mod papers;
mod peers;
mod placement;
mod reference;
mod release;
mod resuming;
mod revisions;
mod run;
mod sandbox;
mod shards;
mod solve;
mod terminal;
