//! One run on several machines: its split into shards, and their passage through Slurm.

mod folder;
mod queue;
mod sbatch_options;
pub mod shard;
pub mod slurm;
mod watch;
