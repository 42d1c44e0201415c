//! Method chains by value and by `&mut`, conversions, and generic methods on generic types.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy)]
    struct Colour(u32);

    impl From<u32> for Colour {
        fn from(grey: u32) -> Self {
            [grey; 3].into()
        }
    }
    impl From<bool> for Colour {
        fn from(on: bool) -> Self {
            Self::from(255 * on as u32)
        }
    }
    impl From<[u32; 3]> for Colour {
        fn from([r, g, b]: [u32; 3]) -> Self {
            Colour((r & 255) << 16 | (g & 255) << 8 | b & 255)
        }
    }
    impl<T: Into<Colour>> From<(T, T)> for Colour {
        fn from((x, y): (T, T)) -> Self {
            Colour(x.into().0 ^ y.into().0 >> 1)
        }
    }
    impl From<Colour> for u32 {
        fn from(colour: Colour) -> u32 {
            colour.0
        }
    }

    struct Palette<const N: usize> {
        colours: [Colour; N],
        len: usize,
    }

    impl<const N: usize> AsRef<[Colour]> for Palette<N> {
        fn as_ref(&self) -> &[Colour] {
            &self.colours[..self.len]
        }
    }

    impl<T: Into<Colour>, const N: usize> Extend<T> for Palette<N> {
        fn extend<I: IntoIterator<Item = T>>(&mut self, colours: I) {
            for colour in colours {
                self.add(colour);
            }
        }
    }

    impl<const N: usize> Palette<N> {
        fn add(&mut self, colour: impl Into<Colour>) -> &mut Self {
            if self.len < N {
                self.colours[self.len] = colour.into();
                self.len += 1;
            }
            self
        }

        fn maybe(&mut self, colour: impl Into<Option<u32>>) -> &mut Self {
            self.extend(colour.into());
            self
        }

        fn when(
            &mut self,
            condition: bool,
            then: impl FnOnce(&mut Self) -> &mut Self,
        ) -> &mut Self {
            if condition { then(self) } else { self }
        }
    }

    trait Pipe: Sized {
        fn pipe<R>(self, f: impl FnOnce(Self) -> R) -> R {
            f(self)
        }
        fn tap(mut self, f: impl FnOnce(&mut Self)) -> Self {
            f(&mut self);
            self
        }
    }

    impl<T> Pipe for T {}

    fn digest(colours: impl AsRef<[Colour]>) -> u32 {
        colours
            .as_ref()
            .iter()
            .fold(0, |h, &c| h.rotate_left(3) ^ u32::from(c))
    }

    pub fn chained(a: u32, b: u32) -> [u32; 2] {
        let palette = Palette {
            colours: [Colour(0); 7],
            len: 0,
        }
        .tap(|p| {
            p.add(a)
                .maybe(a.checked_sub(b))
                .maybe(b)
                .when(a % 2 == 0, |p| p.add((a < b, true)).add([a, b, 1]));
        })
        .tap(|p| p.extend((0..b % 4).map(|i| (i, a))));
        [
            digest(&palette),
            [a, b]
                .map(Colour)
                .pipe(digest)
                .pipe(|h| h ^ palette.len as u32),
        ]
    }
}
