// Stands before every generated program. Its `x` must not capture one of the program's.
macro_rules! either {
    ($condition:expr, $first:expr, $second:expr) => {{
        let x = $condition;
        if x { $first } else { $second }
    }};
}
