//! What a closure moves out of, or only follows, may be assigned anew while the closure lives.

#[ferroshade_ui_tests::differential]
#[allow(unused_assignments, clippy::redundant_closure_call)]
mod subject {
    struct Token([u32; 2]);

    struct Cursor<'a> {
        items: &'a [u32],
        total: u32,
        spare: Token,
    }

    impl Token {
        fn turn(&mut self) {
            self.0.reverse();
        }
    }

    fn spend(token: Token) -> u32 {
        token.0[0] + 2 * token.0[1]
    }

    pub fn moved_whole(a: u32, b: u32) -> u32 {
        let mut token = Token([a % 100, b % 100]);
        let later = || spend(token);
        token = Token([7, 8]);
        later() * 1000 + token.0[0]
    }

    pub fn moved_in_each_round(a: u32, b: u32) -> u32 {
        let [first, second] = [a % 100, b % 100].map(|n| {
            let token = Token([n, 1]);
            || spend(token)
        });
        first() * 1000 + second()
    }

    pub fn followed_beside_an_array(a: u32, b: u32) -> u32 {
        let mut pair = (&a, [1u32, 2]);
        let read = || *pair.0 % 100 + pair.1[1];
        pair.0 = &b;
        read() * 1000 + *pair.0 % 100
    }

    pub fn followed_beside_a_change(a: u32, b: u32) -> u32 {
        let (mut x, mut y) = (a % 100, b % 100);
        let mut pair = (&mut x, 0u32);
        let mut bump = || {
            *pair.0 += 1;
            (|| pair.1 += *pair.0)();
        };
        pair.0 = &mut y;
        bump();
        bump();
        *pair.0 += 5;
        pair.1 * 1_000_000 + x * 1000 + y
    }

    pub fn moved_beside_a_change(a: u32, b: u32) -> u32 {
        let items = [a % 10, b % 10];
        let mut cursor = Cursor {
            items: &items,
            total: 1,
            spare: Token(items),
        };
        let finish = || {
            cursor.total += cursor.items[0] + cursor.items.iter().sum::<u32>();
            (move || {
                cursor.spare.0[1] += 1;
                spend(cursor.spare)
            })()
        };
        (cursor.items, cursor.spare) = (&items[1..], Token([50, 0]));
        finish() * 10_000 + cursor.total * 100 + cursor.items[0] + cursor.spare.0[0]
    }

    pub fn reseated_by_the_closure(a: u32, b: u32) -> u32 {
        let items = [a % 10, b % 10, 3];
        let mut state = (&items[..], 0);
        let mut step = || {
            state.1 = state.1 * 10 + state.0[0];
            state.0 = &state.0[1..];
        };
        step();
        step();
        state.1 * 10 + state.0[0]
    }

    pub fn changed_by_a_method(a: u32, b: u32) -> u32 {
        let mut token = Token([a % 100, b % 100]);
        (0..a % 4).for_each(|_| token.turn());
        let first = token.0[0];
        token = Token([1, 2]);
        first * 10 + spend(token)
    }

    pub fn changed_and_then_moved(a: u32, b: u32) -> u32 {
        let mut token = Token([a % 100, 1]);
        b.checked_sub(a).map_or(0, |gap| {
            token.0[1] += gap % 10;
            spend(token)
        })
    }
}
