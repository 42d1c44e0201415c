//! The message of a panic takes part in inference, and may use what a shader cannot.

#[ferroshade_ui_tests::differential]
#[allow(
    clippy::bad_bit_mask,
    clippy::to_string_in_format_args,
    clippy::unnecessary_cast
)]
mod subject {
    /// The message of an assertion takes part in inference: it makes `mask` a `u32`.
    pub fn assertion(a: u32, b: u32) -> u32 {
        let mut mask = 1;
        for _ in 0..31 {
            mask <<= 1;
        }
        assert!(b & 31 < 32, "{}", mask & a);
        (mask >> (b & 31)) as u32
    }

    pub fn panic(a: u32, b: u32) -> u32 {
        let low = !0;
        if a > b && b > a {
            unreachable!("{}", a.min(low));
        }
        (low >> (b & 31)) as u32
    }

    trait Kind {
        const CODE: u32;

        fn code(&self) -> u32 {
            Self::CODE
        }
    }

    impl Kind for i32 {
        const CODE: u32 = 1;
    }

    impl Kind for usize {
        const CODE: u32 = 2;
    }

    pub fn width(a: u32, b: u32) -> [u32; 3] {
        let (named, listed, other) = (5, 6, 7);
        assert_eq!(a, a | (a & b), "{a:named$} {b:0$} {other}", listed);
        [
            Kind::code(&named),
            Kind::code(&listed),
            Kind::code(&other) ^ a,
        ]
    }

    #[cpu_only]
    fn describe(x: u32) -> String {
        format!("{x:x}")
    }

    pub fn host_code(a: u32, b: u32) -> u32 {
        let mut total = 0;
        for i in 0..3 {
            assert!(i < 3, "{} {} {:?}", i.to_string(), describe(a), vec![b; 2]);
            total ^= a >> i;
        }
        total
    }
}
