//! A constant is evaluated at build time, whatever its references lead to.

#[ferroshade_ui_tests::differential]
mod subject {
    const fn crc_table() -> [u32; 256] {
        let mut table = [0; 256];
        let mut i = 0;
        while i < 256 {
            let mut c = i as u32;
            let mut k = 0;
            while k < 8 {
                c = if c & 1 != 0 {
                    0xedb8_8320 ^ (c >> 1)
                } else {
                    c >> 1
                };
                k += 1;
            }
            table[i] = c;
            i += 1;
        }
        table
    }

    const TABLE: &[u32] = &crc_table();

    pub fn crc(a: u32, b: u32) -> u32 {
        let mut crc = a;
        for i in 0..300 + (b & 1) {
            crc = TABLE[((crc ^ i) & 255) as usize] ^ (crc >> 8);
        }
        crc
    }

    const ROWS: &[[u32; 4]] = &[
        [3, 1, 4, 1],
        [5, 9, 2, 6],
        [5, 3, 5, 8],
        [9, 7, 9, 3],
        [2, 3, 8, 4],
    ];

    pub fn rows(a: u32, b: u32) -> u32 {
        let row = &ROWS[a as usize % ROWS.len()];
        let mut sum = 0;
        for step in 0..=b % 7 {
            sum = sum * 10 + row[(step + (a >> 8)) as usize & 3];
        }
        sum
    }

    const fn steps(mut n: u32) -> u32 {
        let mut count = 0;
        while n != 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            count += 1;
        }
        count
    }

    const fn is_long(n: u32) -> bool {
        n != 0 && steps(n) > 3
    }

    const LONG: bool = is_long(0);

    pub fn short_circuit(a: u32, b: u32) -> u32 {
        LONG as u32 + ((a ^ b) & 2)
    }

    const fn fibonacci(n: u32) -> u32 {
        if n < 2 {
            n
        } else {
            fibonacci(n - 1) + fibonacci(n - 2)
        }
    }

    struct Node {
        value: u32,
        weights: [u32; 3],
        children: &'static [Node],
        next: Option<&'static Node>,
    }

    const LEAF: Node = Node {
        value: fibonacci(9),
        weights: [4, 5, 6],
        children: &[],
        next: None,
    };
    static TREE: Node = Node {
        value: 1,
        weights: [1, 2, 3],
        children: &[
            LEAF,
            Node {
                value: fibonacci(7),
                next: Some(&LEAF),
                ..LEAF
            },
        ],
        next: Some(&LEAF),
    };

    pub fn tree(a: u32, b: u32) -> u32 {
        let child = &TREE.children[a as usize & 1];
        let next = child
            .next
            .or(TREE.next)
            .map_or(0, |node| node.weights[b as usize % 3]);
        child.value * 1000 + next * 10 + child.children.len() as u32 + TREE.weights[1]
    }

    const ALL: [u32; 6] = [2, 3, 5, 7, 11, 13];
    const RAGGED: &[&[u32]] = &[&[fibonacci(10)], &[], ALL.split_at(2).1, &ALL];
    const MIDDLE: &[u32; 4] = {
        let [_, middle @ .., _] = &ALL;
        middle
    };
    const FLAT: &[u32] = [[1, 2], [3, 4], [5, 6]].as_flattened();
    const TWICE: &&(u32, &bool) = &&(fibonacci(5), &true);

    pub fn ragged(a: u32, b: u32) -> u32 {
        let sum: u32 = RAGGED[a as usize & 3].iter().sum();
        sum * 1000
            + MIDDLE[b as usize & 3] * 10
            + FLAT[b as usize % 6]
            + TWICE.0 * u32::from(*TWICE.1)
    }

    trait Digits {
        const DIGITS: &'static [u32];
    }

    struct Repeated<const N: usize>;

    impl<const N: usize> Digits for Repeated<N> {
        const DIGITS: &'static [u32] = &[fibonacci(N as u32); N];
    }

    fn total<T: Digits>() -> u32 {
        T::DIGITS.iter().sum()
    }

    pub fn generic_and_inline(a: u32, b: u32) -> u32 {
        let inline = const { &[fibonacci(11), fibonacci(12)] };
        inline[(a ^ b) as usize & 1] + total::<Repeated<3>>() * total::<Repeated<6>>()
    }
}
