//! A reference to a struct that ends in an array can become one that ends in a slice.

#[ferroshade_ui_tests::differential]
mod subject {
    struct List<T: ?Sized> {
        bias: u32,
        items: T,
    }

    struct Named<T: ?Sized>(bool, List<T>);

    impl List<[u32]> {
        fn mixed(&self) -> u32 {
            self.items
                .iter()
                .fold(self.bias, |sum, item| sum.rotate_left(3) ^ item)
        }

        fn flip_last(&mut self) {
            if let [.., last] = &mut self.items {
                *last = !*last;
            }
            self.bias ^= self.items.len() as u32;
        }
    }

    pub fn shared(a: u32, b: u32) -> u32 {
        let list: &List<[u32]> = &List {
            bias: 1,
            items: [a, b],
        };
        list.mixed() ^ list.items[1] ^ list.items.len() as u32
    }

    pub fn chosen_and_changed(a: u32, b: u32) -> u32 {
        let mut short = List {
            bias: 1,
            items: [a],
        };
        let mut long = List {
            bias: 2,
            items: [b; 40],
        };
        let list: &mut List<[u32]> = if a < b { &mut short } else { &mut long };
        list.flip_last();
        list.items[0] ^= 4;
        list.mixed() ^ short.items[0] ^ long.items[39] ^ long.bias
    }

    pub fn nested_and_stored(a: u32, b: u32) -> u32 {
        let (one, two) = (
            Named(
                true,
                List {
                    bias: a,
                    items: [1],
                },
            ),
            Named(
                false,
                List {
                    bias: b,
                    items: [a, 2],
                },
            ),
        );
        let all: [&Named<[u32]>; 2] = [&one, &two];
        all.iter().fold(0, |sum, named| {
            (sum << 1) ^ named.1.mixed() ^ named.0 as u32
        })
    }
}
