//! An open-addressing table with an entry API that hands out `&mut`.

#[ferroshade_ui_tests::differential]
mod subject {
    trait Key: Copy + Eq {
        fn hash(self) -> usize;
    }

    impl Key for u32 {
        fn hash(self) -> usize {
            (self.wrapping_mul(0x9e37_79b9) >> 20) as usize
        }
    }
    impl<A: Key> Key for (A, bool) {
        fn hash(self) -> usize {
            self.0.hash() + usize::from(self.1)
        }
    }

    struct Table<K, V> {
        slots: [Option<(K, V)>; 8],
        len: u32,
    }

    enum Entry<'a, K, V> {
        Occupied(&'a mut V),
        Vacant {
            key: K,
            slot: &'a mut Option<(K, V)>,
            len: &'a mut u32,
        },
    }

    impl<'a, K, V> Entry<'a, K, V> {
        fn and_modify(mut self, change: impl FnOnce(&mut V)) -> Self {
            if let Entry::Occupied(value) = &mut self {
                change(value);
            }
            self
        }

        fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
            match self {
                Entry::Occupied(value) => value,
                Entry::Vacant { key, slot, len } => {
                    *len += 1;
                    &mut slot.insert((key, make())).1
                }
            }
        }
    }

    impl<K: Key, V> Table<K, V> {
        fn entry(&mut self, key: K) -> Option<Entry<'_, K, V>> {
            let mut probes = (0..8).cycle().skip(key.hash() % 8).take(8);
            let at = probes.find(|&i| self.slots[i].as_ref().is_none_or(|(k, _)| *k == key))?;
            Some(match &mut self.slots[at] {
                Some((_, value)) => Entry::Occupied(value),
                slot => Entry::Vacant {
                    key,
                    slot,
                    len: &mut self.len,
                },
            })
        }
    }

    impl<'a, K, V> IntoIterator for &'a Table<K, V> {
        type Item = &'a (K, V);
        type IntoIter = core::iter::Flatten<core::slice::Iter<'a, Option<(K, V)>>>;

        fn into_iter(self) -> Self::IntoIter {
            self.slots.iter().flatten()
        }
    }

    pub fn histogram(a: u32, b: u32) -> [u32; 3] {
        let mut table = Table {
            slots: Default::default(),
            len: 0,
        };
        let mut refused = 0;
        for i in 0..14 {
            let Some(entry) = table.entry((a >> (2 * i) & 7, b >> i & 1 == 1)) else {
                refused += 1;
                continue;
            };
            entry
                .and_modify(|seen: &mut [u32; 2]| seen[0] += 1)
                .or_insert_with(|| [1, 0])[1] += i;
        }
        let mut digest = 0u32;
        for &((digit, flag), [count, places]) in &table {
            digest = digest
                .wrapping_mul(131)
                .wrapping_add(digit + 8 * flag as u32 + 16 * count + 256 * places);
        }
        [table.len, refused, digest]
    }
}
