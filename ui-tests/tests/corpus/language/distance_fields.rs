//! A scene that is one nested type, built with combinators over the prelude's vectors.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    enum Paint {
        Flat(Vec3f),
        Stripes { period: f32 },
    }

    trait Field {
        fn sample(&self, p: Vec3f) -> (f32, Paint);
        fn at(self, offset: Vec3f) -> impl Field
        where
            Self: Sized,
        {
            move |p: Vec3f| self.sample(p - offset)
        }
        fn or<O: Field>(self, other: O) -> Union<Self, O>
        where
            Self: Sized,
        {
            Union(self, other)
        }
    }

    impl<F: Fn(Vec3f) -> (f32, Paint)> Field for F {
        fn sample(&self, p: Vec3f) -> (f32, Paint) {
            self(p)
        }
    }

    struct Ball(f32);
    struct Union<A, B>(A, B);

    impl Field for Ball {
        fn sample(&self, p: Vec3f) -> (f32, Paint) {
            (p.length() - self.0, Paint::Flat(Vec3f::splat(self.0)))
        }
    }

    impl<A: Field, B: Field> Field for Union<A, B> {
        fn sample(&self, p: Vec3f) -> (f32, Paint) {
            core::cmp::min_by(self.0.sample(p), self.1.sample(p), |x, y| {
                x.0.total_cmp(&y.0)
            })
        }
    }

    fn larger(p: &mut Vec3f) -> &mut f32 {
        let Vec3 { x, y, .. } = p;
        if *x > *y { x } else { y }
    }

    pub fn shaded(x: f32, y: f32) -> [f32; 4] {
        let floor = |p: Vec3f| (p.y + 1.013, Paint::Stripes { period: 0.25 });
        let scene = Ball(0.51)
            .at(vec3(1.0, 0.1, 0.0))
            .or(Ball(0.77).at(vec3(-1.0, 0.0, 0.3)))
            .or(floor)
            .at(Vec3f::Y);
        let mut p = vec3(x, y, 0.5).clamp(Vec3f::splat(-3.0), Vec3f::splat(3.0));
        *larger(&mut p) *= 0.5;
        for axis in 0..3 {
            p[axis] += axis as f32 * 0.125;
        }
        let (distance, paint) = scene.sample(p);
        let colour = match paint {
            Paint::Flat(colour) => colour * p,
            Paint::Stripes { period } => p.zyx() / period,
        };
        [distance, colour.x, colour.y, colour.z]
    }
}
