//! The type that is expected of a value decides where its operands are coerced.

#[ferroshade_ui_tests::differential]
#[allow(clippy::unnecessary_cast)]
mod subject {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Tagged(u32, u32);

    impl core::ops::Deref for Tagged {
        type Target = u32;

        fn deref(&self) -> &u32 {
            &self.1
        }
    }

    fn larger<'a, T: Ord + ?Sized>(a: &'a T, b: &'a T) -> &'a T {
        if a > b { a } else { b }
    }

    pub fn result_that_is_a_reference(a: u32, b: u32) -> u32 {
        let (first, second) = (Tagged(a, b), Tagged(b, a));
        let value: &u32 = larger(&first, &second);
        *value
    }

    pub fn borrowed_value(a: u32, b: u32) -> u32 {
        let (first, second) = (Tagged(a, b), Tagged(b, a));
        let value: &&u32 = &core::cmp::max(&first, &second);
        let items: &Option<&[u32]> = &Some(&[a, b]);
        let pair: &(&u32, u32) = &(&first, 1);
        **value ^ (items.unwrap_or(&[0])[0] >> 1) ^ (*pair.0 >> 2)
    }

    trait Code {
        const CODE: u32;
    }

    impl Code for [u32] {
        const CODE: u32 = 1;
    }

    impl Code for [u32; 2] {
        const CODE: u32 = 2;
    }

    fn noted<'a, T: Code + ?Sized>(items: &'a T, code: &mut u32) -> &'a T {
        *code = T::CODE;
        items
    }

    pub fn expected_slice(a: u32, b: u32) -> u32 {
        let (pair, mut code) = ([a, b], 0);
        let items: &[u32] = noted(&pair, &mut code);
        items[1] ^ code
    }

    pub fn index_of_a_type_not_yet_known(a: u32, b: u32) -> u32 {
        let (levels, order) = ([[a, 1], [2, b]], [1u32, 0]);
        let level = |channel| levels[order[channel] as usize][channel];
        level(0) ^ level((a & 1) as usize)
    }

    pub fn literal_of_a_labelled_block(a: u32, b: u32) -> u32 {
        let ones = !0;
        let chosen = 'choice: {
            if a < b {
                break 'choice ones;
            }
            1
        } as u32;
        chosen ^ (ones >> 4) as u32
    }
}
