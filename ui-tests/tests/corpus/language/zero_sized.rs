//! Values that take no space, in every position where a value can stand.

#![allow(clippy::unit_arg, clippy::unit_cmp)]

#[ferroshade_ui_tests::differential]
mod subject {
    use core::marker::PhantomData;

    #[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
    struct Nothing;

    #[derive(Clone, Copy, PartialEq)]
    enum Only {
        One,
    }

    struct Open;
    struct Sealed;

    struct Packet<State> {
        sum: u32,
        gap: [u32; 0],
        marks: [Nothing; 3],
        state: PhantomData<State>,
    }

    impl Packet<Open> {
        fn new() -> Self {
            Packet {
                sum: 1,
                gap: [],
                marks: Default::default(),
                state: PhantomData,
            }
        }
        fn add(mut self, word: u32) -> Self {
            self.sum = self.sum.wrapping_mul(33) ^ word;
            self
        }
        fn seal(self) -> Packet<Sealed> {
            Packet {
                sum: !self.sum,
                gap: self.gap,
                marks: self.marks,
                state: PhantomData,
            }
        }
    }

    impl Packet<Sealed> {
        fn add(self, word: u32) -> u32 {
            self.sum ^ word ^ (self.gap.iter().sum::<u32>() + self.marks.len() as u32)
        }
    }

    fn effect(count: &mut u32) -> Nothing {
        *count += 1;
        Nothing
    }
    fn second<A, B>(_: A, b: B) -> B {
        b
    }

    pub fn typestate(a: u32, b: u32) -> u32 {
        Packet::new().add(a).add(b).seal().add(a)
    }

    pub fn effects_survive(a: u32, b: u32) -> [u32; 4] {
        let mut count = a % 5;
        let things = [effect(&mut count), effect(&mut count)];
        let picked = things[{
            count *= 2;
            (b % 2) as usize
        }];
        let same = picked == effect(&mut count)
            && second((), Only::One) == Only::One
            && () <= second(count += 3, ());
        let units = [(); 6];
        let walked = units[(a % 6) as usize..]
            .iter()
            .map(|()| count += 10)
            .count();
        let maybe: Option<()> = (a < b).then(|| count += 100);
        let outcome: Result<Nothing, ()> = maybe.map(|()| picked).ok_or(());
        [
            count,
            same as u32 + Only::One as u32,
            walked as u32,
            outcome.is_ok() as u32,
        ]
    }
}
