//! The attribute `needs`, which `lpbench_testkit` exports. The build script finds what is absent.

use proc_macro::{TokenStream, TokenTree};

// `NEEDS`: each name that a test may give, with the reason to ignore the test if there is one.
include!(concat!(env!("OUT_DIR"), "/needs.rs"));

/// Names the public suites and the tools that a test cannot do without, as in
/// `#[needs("netlib", "glpsol")]`. It must stand above `#[test]`, which only then sees its work.
///
/// If one of them is absent, the test is ignored with the reason. Where the variable `CI` is set
/// nothing is ignored, and so the test fails.
#[proc_macro_attribute]
pub fn needs(names: TokenStream, test: TokenStream) -> TokenStream {
    let names = names.into_iter().filter(|token| !matches!(token, TokenTree::Punct(_)));
    let reasons: Vec<&str> = names.filter_map(|name| reason_to_ignore(&name.to_string())).collect();
    if reasons.is_empty() {
        return test;
    }
    let ignore = format!("#[ignore = {:?}]", reasons.join("; "));
    [ignore.parse().expect("the attribute is well formed"), test].into_iter().collect()
}

fn reason_to_ignore(literal: &str) -> Option<&'static str> {
    let need = NEEDS.iter().find(|(name, _)| *name == literal.trim_matches('"'));
    need.unwrap_or_else(|| panic!("{literal} is no suite or tool that build.rs looks for")).1
}
