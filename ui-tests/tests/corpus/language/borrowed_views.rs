//! Structs and enums that hold references, and references to references.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Cursor<'a> {
        words: &'a [u32],
        at: usize,
    }

    impl<'a> Cursor<'a> {
        fn take(&mut self, count: usize) -> Option<&'a [u32]> {
            let taken = self.words.get(self.at..self.at + count)?;
            self.at += count;
            Some(taken)
        }
    }

    struct Writer<'a, 'b> {
        out: &'a mut [u32; 4],
        written: &'b mut usize,
    }

    impl Writer<'_, '_> {
        fn push(&mut self, word: u32) -> &mut Self {
            self.out[*self.written % 4] += word;
            *self.written += 1;
            self
        }
    }

    enum Cow<'a, T> {
        Borrowed(&'a T),
        Owned(T),
    }

    impl<T: Clone> Cow<'_, T> {
        fn get(&self) -> &T {
            match self {
                Cow::Borrowed(value) => value,
                Cow::Owned(value) => value,
            }
        }

        fn to_mut(&mut self) -> &mut T {
            if let Cow::Borrowed(value) = *self {
                *self = Cow::Owned(value.clone());
            }
            match self {
                Cow::Owned(value) => value,
                Cow::Borrowed(_) => unreachable!(),
            }
        }
    }

    fn skip_zeros(words: &mut &[u32]) {
        while let [0, rest @ ..] = *words {
            *words = rest;
        }
    }

    pub fn reader_and_writer(a: u32, b: u32) -> [u32; 4] {
        let words: [u32; 8] = core::array::from_fn(|i| ((a ^ b.rotate_left(7)) >> (2 * i)) % 4);
        let (mut out, mut written) = ([0; 4], b as usize % 4);
        let mut writer = Writer {
            out: &mut out,
            written: &mut written,
        };
        let mut cursor = Cursor {
            words: &words,
            at: 0,
        };
        while let Some(&[length]) = cursor.take(1)
            && let Some(mut record) = cursor.take(length as usize)
        {
            skip_zeros(&mut record);
            writer
                .push(record.len() as u32)
                .push(record.first().map_or(10, |first| first * 100));
        }
        out[0] += written as u32 * 10_000;
        out
    }

    pub fn copy_on_write(a: u32, b: u32) -> [[u32; 2]; 2] {
        let original = [a % 100, b % 100];
        let mut cow = Cow::Borrowed(&original);
        for i in 0..2 {
            if cow.get()[i] % 2 == 1 {
                cow.to_mut()[1 - i] += 1;
            }
        }
        [original, *cow.get()]
    }

    pub fn references_to_references(a: u32, b: u32) -> [u32; 3] {
        let (mut x, mut y, mut z) = (1, 2, 3);
        let mut cursor = &mut x;
        let handle = &mut cursor;
        **handle += a % 10;
        if a < b {
            *handle = &mut y;
        }
        **handle *= 10;
        *cursor += 5;
        let mut optional = (b % 3 == 0).then_some(&mut z);
        if let Some(inner) = optional.as_deref_mut() {
            *inner += 100;
        }
        for target in [Some(&mut x), optional].into_iter().flatten() {
            *target += 1000;
        }
        [x, y, z]
    }
}
