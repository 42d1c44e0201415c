//! A diamond of real crates: `linking_left` and `starboard`, a renamed one, share a third.

use ferroshade::Gpu;
use ferroshade_ui_tests::differential;

#[differential]
mod diamond {
    use linking_left::measure::{Largest, Measure};
    use linking_left::{Span, exported, span};
    use starboard::shapes::Shape;
    use starboard::{digest, widen};

    struct Local(u32);

    impl Measure for Local {
        fn size(&self) -> u32 {
            self.0 % 13
        }
    }

    pub fn one_type_through_both_sides(a: u32, b: u32) -> [u32; 3] {
        let mut both: Span = span(a, b);
        widen(&mut both);
        [both.low, both.high, u32::from(both == span(b, a))]
    }

    pub fn reexports_and_private_helpers(a: u32, b: u32) -> [u32; 2] {
        [exported(a), digest(b)]
    }

    pub fn a_trait_with_impls_in_three_crates(a: u32, b: u32) -> [u32; 4] {
        let shape = if a < b {
            Shape::Square(a % 9)
        } else {
            Shape::Point
        };
        [
            span(a, b).tag(),
            shape.tag(),
            Some(shape).tag(),
            Local(b).tag(),
        ]
    }

    pub fn generics_with_local_types(a: u32, b: u32) -> u32 {
        Largest::of([a, b, a ^ b].map(Local))
            .map(|local| local.0 ^ a)
            .unwrap_or(0)
    }

    pub fn features_are_those_of_the_library(a: u32, b: u32) -> u32 {
        linking_left::width(a ^ b)
    }
}

#[test]
fn a_kernel_of_a_library_runs() -> Result<(), ferroshade::Error> {
    use starboard::{digest, digest_all};

    let gpu = Gpu::new()?;
    let mut words = gpu.storage(&[1, 2, 3])?;
    digest_all::pipeline(&gpu)?.run(digest_all::Bindings { words: &mut words }, 3)?;
    assert_eq!(words.read()?, [1, 2, 3].map(digest));
    Ok(())
}
