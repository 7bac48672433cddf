//! A solver that is compiled into the binary.

use lpbench_model::{Lp, Monitor, Solution};

use super::options::Parameter;
use crate::protocol::Request;

pub struct Method {
    pub name: &'static str,
    pub about: &'static str,
    pub options: &'static [Parameter],
    pub solve: fn(&Lp, &Request, &mut dyn Monitor) -> Solution,
}

pub(crate) fn find<'a>(methods: &'a [Method], name: &str) -> Option<&'a Method> {
    methods.iter().find(|method| method.name == name)
}
