//! Turns the AVX-512 kernels on where the compiler can build them.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(avx512)");
    let is_x86 = std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64");
    if is_x86 && version_check::is_min_version("1.89.0") == Some(true) {
        println!("cargo::rustc-cfg=avx512");
    }
}
