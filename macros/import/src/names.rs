//! WGSL's names as Rust's.

/// Rust's keywords that WGSL does not reserve.
const KEYWORDS: &[&str] = &["box", "dyn", "gen", "in"];

/// What Rust would take for a pattern, and the types that the output names with no path.
#[rustfmt::skip]
const TAKEN: &[&str] = &[
    "Err", "None", "Ok", "Some", "ReadOnly", "ReadWrite", "Unfilterable", "WriteOnly", "bool", "f32",
    "f64", "i16", "i32", "i64", "u16", "u32", "u64", "usize", "ferroshade",
];

pub fn field(name: &str) -> String {
    match KEYWORDS.contains(&name) {
        true => format!("r#{name}"),
        false => name.into(),
    }
}

/// The name of an item or a variable. One that only differs from a taken one by `_`s gets another
/// too, so that no two become the same.
pub fn ident(name: &str) -> String {
    match TAKEN.contains(&name.trim_end_matches('_')) {
        true => format!("{name}_"),
        false => field(name),
    }
}

/// Whether Rust, which normalises names as WGSL does not, may take `name` for another one.
pub fn may_merge(name: &str) -> bool {
    name.chars().any(|it| {
        !matches!(it, '\0'..='\u{2ff}' | '\u{391}'..='\u{482}' | '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{d7a3}')
    })
}

/// `inverse_sqrt` for `inverseSqrt`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

/// The lint that `name` offends in a declaration with this keyword of Rust's.
pub fn lint(keyword: &str, name: &str) -> Option<&'static str> {
    let has = |test: fn(char) -> bool| name.contains(test);
    let inner = name.trim_matches('_');
    match keyword {
        "const" => has(char::is_lowercase).then_some("non_upper_case_globals"),
        "struct" => (inner.starts_with(char::is_lowercase) || inner.contains('_'))
            .then_some("non_camel_case_types"),
        _ => (has(char::is_uppercase) || inner.contains("__")).then_some("non_snake_case"),
    }
}
