//! The items that stand before every program.

/// Those items, with the extra modules that are `wanted`.
pub fn items(wanted: impl Fn(&str) -> bool) -> String {
    let mut text = String::from(include_str!("../support/either.rs"));
    text += "mod support {\n";
    text += include_str!("../support/support.rs");
    for module in include_str!("../support/extras.rs")
        .split("\npub mod ")
        .skip(1)
    {
        if module.split(' ').next().is_some_and(&wanted) {
            text += "pub mod ";
            text += module;
        }
    }
    text + "}\n"
}
