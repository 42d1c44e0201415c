//! A closure captures the places that it uses, and all else may change while it lives.

#[ferroshade_ui_tests::differential]
#[allow(clippy::needless_borrowed_reference)]
mod subject {
    struct Source<'a> {
        items: &'a [u32],
    }

    impl<'a> Source<'a> {
        fn replace(&mut self, next: &'a [u32]) -> u32 {
            let old = (0..2).map(|i| self.items[i]);
            self.items = next;
            old.fold(0, |all, x| all ^ x)
        }
    }

    /// A closure captures `*self.items`, so it keeps the old slice when the field is re-seated.
    pub fn two_references(a: u32, b: u32) -> u32 {
        Source { items: &[a, b] }.replace(&[7, 8])
    }

    struct Table<'a> {
        rows: [u32; 3],
        source: Source<'a>,
        count: u32,
    }

    fn table(items: &[u32]) -> Table<'_> {
        Table {
            rows: [1, 2, 3],
            source: Source { items },
            count: 0,
        }
    }

    pub fn reference_to_a_reference(a: u32, b: u32) -> u32 {
        let mut inner = &a;
        let outer = &mut inner;
        let read = || **outer;
        *outer = &b;
        read() ^ (**outer >> 1)
    }

    pub fn mutable_reference_in_a_field(a: u32, b: u32) -> u32 {
        struct Sink<'a>(&'a mut u32, u32);
        let (mut first, mut second) = (a, b);
        let mut sink = Sink(&mut first, 0);
        let held = &mut sink;
        let mut flip = || *held.0 ^= 1;
        held.0 = &mut second;
        held.1 = 4;
        flip();
        *held.0 ^= held.1;
        first ^ (second >> 1)
    }

    pub fn through_a_pattern(a: u32, b: u32) -> u32 {
        let (old, new) = ([a, 1], [b]);
        let mut whole = table(&old);
        let mut read = || {
            whole.count += 1;
            match whole.source {
                Source {
                    items: &[first, ..],
                } => first,
                _ => 0,
            }
        };
        whole.source.items = &new;
        read() ^ whole.count ^ (whole.source.items[0] >> 1)
    }

    pub fn nested(a: u32, b: u32) -> u32 {
        let (old, new) = ([a, 1], [b, 2]);
        let mut whole = table(&old);
        let held = &mut whole;
        let mut outer = || {
            let mut inner = |i: usize| {
                held.count += 1;
                held.source.items[i] ^ held.rows[i]
            };
            inner(0) ^ inner(1)
        };
        held.source.items = &new;
        outer() ^ (held.count << 8)
    }

    pub fn changed_field_of_a_move_closure(a: u32, b: u32) -> u32 {
        let mut pair = (a, b);
        let mut outer = move || {
            let mut inner = || pair.0 ^= 3;
            inner();
            pair.0
        };
        pair.0 = 9;
        outer() ^ (outer() >> 1) ^ pair.0 ^ pair.1
    }

    struct Token(u32);

    struct Wallet {
        token: Token,
        spent: u32,
    }

    pub fn moved_by_a_pattern(a: u32, b: u32) -> u32 {
        let mut wallet = Wallet {
            token: Token(a),
            spent: 0,
        };
        let spend = || {
            let Wallet {
                token,
                ref mut spent,
            } = wallet;
            *spent += 1;
            token
        };
        wallet.token = Token(b);
        spend().0 ^ (wallet.token.0 >> 1) ^ wallet.spent
    }

    pub fn moved_by_an_update(a: u32, b: u32) -> u32 {
        let mut wallet = Wallet {
            token: Token(a),
            spent: 0,
        };
        let spend = || {
            wallet.spent += 1;
            Wallet { spent: 5, ..wallet }
        };
        wallet.token = Token(b);
        spend().token.0 ^ (wallet.token.0 >> 1) ^ wallet.spent
    }

    fn first_of<'a>(source: &Source<'a>) -> impl Fn() -> u32 + use<'a> {
        || source.items[0]
    }

    pub fn outlives_the_outer_reference(a: u32, b: u32) -> u32 {
        let (old, new) = ([a], [b]);
        let mut source = Source { items: &old };
        let first = first_of(&source);
        source.items = &new;
        first() ^ (source.items[0] >> 1)
    }

    pub fn named_and_not_read(a: u32, b: u32) -> u32 {
        let mut pair = (a, b);
        let read = || {
            let _ = pair;
            let (_, second) = pair;
            second
        };
        pair.0 ^= 1;
        read() ^ (pair.0 >> 1)
    }

    pub fn changed_and_taken_apart(a: u32, b: u32) -> u32 {
        let mut state = (&a, 0);
        let mut step = || {
            let (&amount, _) = state;
            state.1 ^= amount;
        };
        state.0 = &b;
        step();
        state.1 ^ (state.0 >> 1)
    }
}
