//! A parser built from closures that take and return slices.

#[ferroshade_ui_tests::differential]
mod subject {
    type Parsed<'a, T> = Option<(T, &'a [u32])>;

    trait Parser<T>: Fn(&[u32]) -> Parsed<'_, T> {}

    impl<T, F: Fn(&[u32]) -> Parsed<'_, T>> Parser<T> for F {}

    fn token(accept: impl Fn(u32) -> bool) -> impl Parser<u32> {
        move |input| match input {
            [first, rest @ ..] if accept(*first) => Some((*first, rest)),
            _ => None,
        }
    }

    fn map<T, U>(parser: impl Parser<T>, f: impl Fn(T) -> U) -> impl Parser<U> {
        move |input| parser(input).map(|(value, rest)| (f(value), rest))
    }

    fn pair<T, U>(first: impl Parser<T>, second: impl Parser<U>) -> impl Parser<(T, U)> {
        move |input| {
            let (x, input) = first(input)?;
            let (y, input) = second(input)?;
            Some(((x, y), input))
        }
    }

    fn either<T>(first: impl Parser<T>, second: impl Parser<T>) -> impl Parser<T> {
        move |input| first(input).or_else(|| second(input))
    }

    fn many<T, S: Copy>(
        parser: impl Parser<T>,
        start: S,
        step: impl Fn(S, T) -> S,
    ) -> impl Parser<S> {
        move |mut input| {
            let mut state = start;
            while let Some((value, rest)) = parser(input) {
                (state, input) = (step(state, value), rest);
            }
            Some((state, input))
        }
    }

    fn number(input: &[u32]) -> Parsed<'_, i32> {
        let digit = || map(token(|t| t < 10), |t| t as i32);
        either(
            map(pair(digit(), digit()), |(tens, ones)| tens * 10 + ones),
            digit(),
        )(input)
    }

    pub fn sums(a: u32, b: u32) -> [i32; 2] {
        let tokens: [u32; 10] = core::array::from_fn(|i| {
            if i % 3 == 2 {
                9 + (b >> i) % 4
            } else {
                (a >> (3 * i)) % 11
            }
        });
        let signed = map(pair(token(|t| t >= 10), number), |(sign, n)| {
            if sign == 11 { -n } else { n }
        });
        let sum = pair(number, many(signed, 0, |sum, n| sum + n));
        match sum(&tokens) {
            Some(((first, others), rest)) => [first + others, rest.len() as i32],
            None => [0, -1],
        }
    }
}
