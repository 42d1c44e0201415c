//! `#[cfg]` and `cfg!` follow the user's build. `debug_assertions` may be on or off, and
//! `target_pointer_width = "16"` is off.

use ferroshade::shader;
use ferroshade_ui_tests::differential;

#[shader]
#[cfg(debug_assertions)]
fn outside(x: u32) -> u32 {
    x % 3
}

#[shader]
#[cfg(not(debug_assertions))]
fn outside(x: u32) -> u32 {
    x % 5
}

#[differential]
mod conditions {
    use super::outside;
    #[cfg(target_pointer_width = "16")]
    use crate::no_such_module::inside;

    #[cfg(any(target_pointer_width = "16", debug_assertions))]
    const SCALE: u32 = 10;
    #[cfg(not(any(target_pointer_width = "16", debug_assertions)))]
    const SCALE: u32 = 20;

    #[cfg(not(target_pointer_width = "16"))]
    fn inside(x: u32) -> u32 {
        x % 7 * SCALE
    }

    #[cfg_attr(not(target_pointer_width = "16"), derive(Default))]
    struct Record {
        #[cfg(target_pointer_width = "16")]
        absent: f64,
        present: u32,
    }

    #[derive(Clone, Copy)]
    enum Mode {
        #[cfg(target_pointer_width = "16")]
        Absent,
        First,
        Second,
    }

    pub fn on_items(a: u32, b: u32) -> [u32; 2] {
        [inside(a), outside(b)]
    }

    pub fn on_fields_and_variants(a: u32, b: u32) -> [u32; 2] {
        let record = Record {
            #[cfg(target_pointer_width = "16")]
            absent: 1.0,
            present: a,
        };
        let mode = if a < b { Mode::First } else { Mode::Second };
        [record.present + Record::default().present, mode as u32]
    }

    pub fn on_statements_and_arms(a: u32, b: u32) -> u32 {
        let mut total = a % 100;
        #[cfg(debug_assertions)]
        {
            total += 1000;
        }
        #[cfg(target_pointer_width = "16")]
        let total = 0;
        total += b % 2;
        match b % 4 {
            #[cfg(target_pointer_width = "16")]
            0 => 0,
            #[cfg(not(target_pointer_width = "16"))]
            1 => total * 2,
            _ => total,
        }
    }

    pub fn as_a_value(a: u32, b: u32) -> [u32; 3] {
        [
            if cfg!(debug_assertions) { a } else { b },
            u32::from(cfg!(target_pointer_width = "16")),
            u32::from(cfg!(all(unix, not(windows)))),
        ]
    }
}

#[differential]
mod left_out {
    #[cpu_only]
    pub(super) fn describe(x: u32) -> String {
        format!("{:.1}", f64::from(half(x)))
    }

    fn half(x: u32) -> u32 {
        x / 2
    }

    pub fn host_code_is_not_translated(a: u32, b: u32) -> u32 {
        half(a) ^ b
    }

    #[cfg(test)]
    mod tests {
        #[test]
        fn host_code_runs() {
            assert_eq!(super::describe(7), String::from("3.0"));
        }
    }
}
