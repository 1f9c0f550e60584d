//! Extracts the two fonts that the application uses for formulas.
//!
//! `ratex-katex-fonts` contains twenty fonts, and linking it would embed all of them.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "app")]
    for name in ["KaTeX_Main-Regular.ttf", "KaTeX_Math-Italic.ttf"] {
        let folder = std::env::var_os("OUT_DIR").expect("Cargo sets this variable");
        let bytes = ratex_katex_fonts::ttf_bytes(name).expect("the crate contains this font");
        std::fs::write(std::path::Path::new(&folder).join(name), bytes)?;
    }
    Ok(())
}
